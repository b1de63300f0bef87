package org.backstop.core.impl.watch;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.onosproject.net.ConnectPoint;

/** Switches that have long been connected, and ports and links that are up, until a test says otherwise. */
public final class FakeSensors implements Sensors {
    public final Map<Switch, Long> connectedFor = new HashMap<>();
    public final Set<ConnectPoint> disabled = new HashSet<>();
    public final Set<Cable> undiscovered = new HashSet<>();
    public final Set<Switch> blank = new HashSet<>();

    public void cut(Cable cable) {
        Collections.addAll(
                disabled, cable.arcs().get(0).from(), cable.arcs().get(0).to());
        undiscovered.add(cable);
    }

    public void mend() {
        disabled.clear();
        undiscovered.clear();
    }

    /** As ONOS has it: the switch's ports count as disabled, and its links vanish. */
    public void disconnect(Network network, Switch lost) {
        connectedFor.put(lost, -1L);
        network.arcsFrom(lost).forEach(arc -> disabled.add(arc.from()));
        undiscovered.addAll(network.cablesAt(lost));
    }

    @Override
    public long connectedFor(Switch at) {
        return connectedFor.getOrDefault(at, Long.MAX_VALUE);
    }

    @Override
    public boolean isEnabled(ConnectPoint port) {
        return !disabled.contains(port);
    }

    @Override
    public boolean hasEnabledPort(Switch at) {
        return !blank.contains(at);
    }

    @Override
    public boolean isDiscovered(Arc arc) {
        return !undiscovered.contains(arc.cable());
    }
}
