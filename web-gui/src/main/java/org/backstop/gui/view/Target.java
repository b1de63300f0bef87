package org.backstop.gui.view;

import static com.google.common.collect.ImmutableSet.toImmutableSet;

import java.util.Set;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.onosproject.net.DeviceId;

/** Links and switches that a request names. Unlike a {@link Failure}, it does not count a switch's cables as named. */
public final class Target {
    private final Network network;
    private final Set<Cable> cables;
    private final Set<Switch> switches;

    Target(Network network, Set<Cable> cables, Set<Switch> switches) {
        this.network = network;
        this.cables = cables;
        this.switches = switches;
    }

    public Set<String> cableKeys() {
        return cables.stream().map(Cable::key).collect(toImmutableSet());
    }

    public Set<DeviceId> switchIds() {
        return switches.stream().map(Switch::id).collect(toImmutableSet());
    }

    public Failure failure() {
        return Failure.of(network, cables, switches);
    }
}
