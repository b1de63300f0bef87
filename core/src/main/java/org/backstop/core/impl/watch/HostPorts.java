package org.backstop.core.impl.watch;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Network;
import org.backstop.core.service.LinkHealth;
import org.onosproject.net.ConnectPoint;

/** Tracks the ports of hosts that have more than one. For use by one thread. */
final class HostPorts {
    private final Map<ConnectPoint, Long> lastDownMs = new HashMap<>();

    /** The ports that are down, and those that are up again but still held down. */
    Map<ConnectPoint, LinkHealth.State> look(Network network, Predicate<Endpoint> isDown, long nowMs, long holdDownMs) {
        Set<ConnectPoint> down = new HashSet<>();
        network.hosts().stream()
                .filter(host -> host.locations().size() > 1)
                .flatMap(host -> host.ports().stream())
                .filter(isDown)
                .forEach(port -> down.add(port.location()));
        lastDownMs.values().removeIf(then -> nowMs - then >= holdDownMs);
        down.forEach(port -> lastDownMs.put(port, nowMs));
        Map<ConnectPoint, LinkHealth.State> states = new HashMap<>();
        lastDownMs
                .keySet()
                .forEach(port -> states.put(port, down.contains(port) ? LinkHealth.State.DOWN : LinkHealth.State.HELD));
        return states;
    }
}
