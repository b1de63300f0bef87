package org.backstop.gui;

import java.util.Optional;
import java.util.function.Supplier;
import org.backstop.core.net.Network;
import org.backstop.core.service.Simulation;
import org.backstop.gui.metrics.EventMeter;
import org.backstop.gui.view.NetworkView;
import org.backstop.gui.view.Sources;

/** What the web resources and the overlay work with. Their containers make them, so they find it here. */
public final class Backend {
    private static volatile Backend current;

    private final Sources service;
    private final Supplier<Simulation> simulation;
    private final EventMeter meter = new EventMeter();
    private volatile NetworkView view;

    private Backend(Sources service, Supplier<Simulation> simulation) {
        this.service = service;
        this.simulation = simulation;
    }

    /** Starts to answer from that service. The supplier gives null while the network is real. */
    public static void start(Sources service, Supplier<Simulation> simulation) {
        Backend backend = new Backend(service, simulation);
        service.statusService().addListener(backend.meter);
        current = backend;
    }

    public static void stop() {
        current().ifPresent(backend -> backend.service.statusService().removeListener(backend.meter));
        current = null;
    }

    /** Empty while core is not running. */
    public static Optional<Backend> current() {
        return Optional.ofNullable(current);
    }

    public Sources service() {
        return service;
    }

    public Optional<Simulation> simulation() {
        return Optional.ofNullable(simulation.get());
    }

    public EventMeter meter() {
        return meter;
    }

    /** The present network, described once for each snapshot. */
    public NetworkView network() {
        NetworkView known = view;
        Network network = service.statusService().network();
        if (known == null || known.network() != network) {
            known = new NetworkView(network);
            view = known;
        }
        return known;
    }
}
