package org.backstop.sandbox;

import static com.google.common.base.Preconditions.checkState;
import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.backstop.core.net.Network;
import org.backstop.core.service.Simulation;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.Traffic;
import org.backstop.core.traffic.TrafficCodec;
import org.backstop.sandbox.network.SimulatedNetwork;
import org.backstop.sandbox.onos.Applications;
import org.backstop.sandbox.onos.ComponentSettings;
import org.backstop.sandbox.onos.Devices;
import org.backstop.sandbox.onos.Flows;
import org.backstop.sandbox.onos.Groups;
import org.backstop.sandbox.onos.Hosts;
import org.backstop.sandbox.onos.Links;
import org.backstop.sandbox.onos.Netcfg;
import org.backstop.sandbox.onos.Node;
import org.backstop.sandbox.onos.Packets;
import org.backstop.sandbox.onos.StandIn;
import org.backstop.sandbox.onos.Storage;
import org.backstop.sandbox.onos.Unused;
import org.onosproject.app.ApplicationService;
import org.onosproject.cfg.ComponentConfigService;
import org.onosproject.cluster.ClusterService;
import org.onosproject.cluster.LeadershipService;
import org.onosproject.core.CoreService;
import org.onosproject.net.config.NetworkConfigRegistry;
import org.onosproject.net.device.DeviceService;
import org.onosproject.net.flow.FlowRuleService;
import org.onosproject.net.group.GroupService;
import org.onosproject.net.host.HostService;
import org.onosproject.net.intent.IntentService;
import org.onosproject.net.link.LinkService;
import org.onosproject.net.packet.PacketService;
import org.onosproject.store.cluster.messaging.ClusterCommunicationService;
import org.onosproject.store.service.StorageService;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;
import org.osgi.service.cm.ConfigurationAdmin;

/** Backstop's apps, running over a simulated network. */
final class Sandbox implements AutoCloseable {
    static final String CORE = "org.backstop.core";

    private static final String TRAFFIC = CORE + "/traffic";
    /** Shorter than in ONOS, so that a repair shows sooner. */
    private static final String HOLD_DOWN_MS = "2000";

    private final SimulatedNetwork simulated;
    private final Container container;
    private final Applications applications = new Applications();
    private final ComponentSettings settings;

    /** Starts every app, with the traffic declared and loss measured on all links. */
    Sandbox(List<Path> archives, Network network, Traffic traffic) throws IOException, BundleException {
        List<Oar> apps = archives.stream()
                .map(Oar::new)
                .sorted(Comparator.comparing(app -> !app.name.equals(CORE)))
                .collect(toList());
        if (apps.isEmpty() || !apps.get(0).name.equals(CORE)) {
            throw new BadInputException("core's .oar file was not found; run this through ./backstop");
        }
        simulated = new SimulatedNetwork(network);
        container = new Container(apps);
        settings = new ComponentSettings(container.service(ConfigurationAdmin.class));
        standIn(traffic);
        for (Oar app : apps) {
            applications.install(app.name);
            bundle(app.name).start();
        }
        offerSimulation();
        settings.setProperty(CORE + ".impl.BackstopManager", "holdDownMs", HOLD_DOWN_MS);
        if (bundles().containsKey("org.backstop.detour-planning")) {
            // The simulated switches have no conntrack, and no driver that could bring it.
            settings.setProperty("org.backstop.detour.DetourComponent", "stateful", "false");
        }
        checkState(
                container.failedComponents().isEmpty(), "components failed to start: %s", container.failedComponents());
    }

    @SuppressWarnings("deprecation") // the route service
    private void standIn(Traffic traffic) throws IOException {
        Netcfg netcfg = new Netcfg((place, document) -> {
            if (place.equals(TRAFFIC)) {
                simulated.send(TrafficCodec.decode(document));
            }
        });
        netcfg.preload(TRAFFIC, TrafficCodec.encode(traffic));
        netcfg.preload(
                "org.backstop.pcount/monitoring", new ObjectMapper().readTree("{\"watches\": [{\"from\": \"*\"}]}"));
        Node node = new Node();
        container.register(ApplicationService.class, applications);
        container.register(ClusterCommunicationService.class, new Unused());
        container.register(ClusterService.class, node);
        container.register(ComponentConfigService.class, settings);
        container.register(CoreService.class, applications);
        container.register(DeviceService.class, new Devices(simulated));
        container.register(FlowRuleService.class, new Flows(simulated));
        container.register(GroupService.class, new Groups(simulated.tables()));
        container.register(HostService.class, new Hosts(simulated.network()));
        container.register(IntentService.class, new Unused());
        container.register(LeadershipService.class, node);
        container.register(LinkService.class, new Links(simulated));
        container.register(org.onosproject.net.mcast.MulticastRouteService.class, new Unused());
        container.register(NetworkConfigRegistry.class, netcfg);
        container.register(PacketService.class, new Packets(simulated));
        container.register(StorageService.class, new Storage());
    }

    /** Core's bundle has its own copy of the interface, and of the one class in its results. */
    private void offerSimulation() {
        try {
            Class<?> service = bundle(CORE).loadClass(Simulation.class.getName());
            Constructor<?> packets = bundle(CORE)
                    .loadClass(Simulation.Packets.class.getName())
                    .getConstructor(long.class, long.class, long.class);
            Object simulation = StandIn.of(
                    service,
                    simulated,
                    result -> result instanceof Map
                            ? ImmutableMap.copyOf(Maps.transformValues(
                                    (Map<?, ?>) result,
                                    value -> value instanceof Simulation.Packets
                                            ? copy((Simulation.Packets) value, packets)
                                            : value))
                            : result);
            bundle(CORE).getBundleContext().registerService(service.getName(), simulation, null);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("core's .oar file is of another version than this command", e);
        }
    }

    private static Object copy(Simulation.Packets counts, Constructor<?> theirs) {
        try {
            return theirs.newInstance(counts.sent(), counts.expected(), counts.received());
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(e.getMessage(), e);
        }
    }

    SimulatedNetwork simulated() {
        return simulated;
    }

    ComponentSettings settings() {
        return settings;
    }

    /** By app name. */
    Map<String, Bundle> bundles() {
        return container.bundles();
    }

    private Bundle bundle(String app) {
        Bundle bundle = bundles().get(app);
        if (bundle == null) {
            throw new BadInputException("there is no app " + Names.quote(app)
                    + Names.suggest(app, bundles().keySet()));
        }
        return bundle;
    }

    /** Activates or deactivates an app as ONOS does. */
    void setActive(String app, boolean active) throws BundleException {
        Bundle bundle = bundle(app);
        if (app.equals(CORE)) {
            throw new BadInputException("the demo needs " + CORE + "; type exit to stop it all");
        }
        if (active) {
            applications.activating(app);
            bundle.start();
        } else {
            applications.deactivating(app);
            bundle.stop();
        }
    }

    @Override
    public void close() {
        container.close();
        simulated.close();
    }
}
