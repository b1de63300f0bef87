package org.backstop.core.impl.watch;

import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Reachability;
import org.backstop.core.net.Switch;
import org.backstop.core.service.Event;
import org.backstop.core.service.LinkHealth;
import org.onosproject.net.ConnectPoint;

/**
 * Decides which links are down. A port's state is believed only from a switch with a control connection, so a switch
 * that has merely lost the controller keeps its links. For use by one thread.
 */
public final class HealthTracker {
    /** After a switch connects, ONOS still has its ports as disabled for a moment. */
    private static final long PORTS_KNOWN_AFTER_MS = 1_000;
    /** ONOS looks for links every three seconds. */
    private static final long LINKS_KNOWN_AFTER_MS = 12_000;
    /** A link also vanishes just before its switch is reported lost. */
    private static final long SILENCE_CONFIRMED_AFTER_MS = 1_000;

    /** After a pause this long, links have gone stale because the controller stood still, not because they failed. */
    private static final long STALL_MS = 2_000;

    private static final class Track {
        /** Whether only the lack of discovery packets speaks against it. */
        boolean silent;
        /** Null while the link is up or held. */
        String downBecause;

        long heldSince = -1;
        long silentSince = -1;
    }

    private final Sensors sensors;
    private final Consumer<Event> log;
    private final Map<Cable, Track> tracks = new HashMap<>();
    private Set<Switch> failedSwitches = Set.of();
    /** When each switch was last seen with all its ports disabled. */
    private final Map<Switch, Long> blankAtMs = new HashMap<>();

    private final HostPorts hostPorts = new HostPorts();

    private long lastLookMs;
    private long awakeSinceMs = -LINKS_KNOWN_AFTER_MS;

    public HealthTracker(Sensors sensors, Consumer<Event> log) {
        this.sensors = sensors;
        this.log = log;
    }

    /**
     * Looks at every cable.
     *
     * @param flapped ports that were reported down since the last look, and may be up again by now
     * @param lossy by cable key, why it is marked lossy
     */
    public Health look(
            Network network, Set<ConnectPoint> flapped, Map<String, String> lossy, long nowMs, long holdDownMs) {
        awakeSinceMs = nowMs - lastLookMs > STALL_MS ? nowMs : awakeSinceMs;
        lastLookMs = nowMs;
        long[] connectedFor =
                network.switches().stream().mapToLong(sensors::connectedFor).toArray();
        Set<Switch> disconnected = network.switches().stream()
                .filter(s -> connectedFor[s.index()] < 0)
                .collect(toSet());
        Set<Switch> unseen = new HashSet<>(disconnected);
        blankAtMs.values().removeIf(then -> nowMs - then > LINKS_KNOWN_AFTER_MS);
        for (Switch s : network.switches()) {
            if (!isSeen(s)) {
                unseen.add(s);
                blankAtMs.put(s, nowMs);
            }
        }
        tracks.keySet().removeIf(cable -> network.findCable(cable.key()).isEmpty());
        List<LinkHealth> links = new ArrayList<>();
        for (Cable cable : network.cables()) {
            Track track = tracks.computeIfAbsent(cable, key -> new Track());
            update(cable, track, connectedFor, flapped, nowMs);
            if (track.heldSince >= 0 && nowMs - track.heldSince >= holdDownMs) {
                track.heldSince = -1;
                log.accept(Event.of(Event.Type.LINK_UP, cable, "it has stayed up for the hold-down"));
            }
            if (track.downBecause != null) {
                links.add(new LinkHealth(cable, LinkHealth.State.DOWN, track.downBecause));
            } else if (lossy.containsKey(cable.key())) {
                links.add(new LinkHealth(cable, LinkHealth.State.LOSSY, lossy.get(cable.key())));
            } else if (track.heldSince >= 0) {
                links.add(new LinkHealth(
                        cable, LinkHealth.State.HELD, "it is up again, and must stay so for " + holdDownMs + " ms"));
            }
        }
        Set<Cable> suspects = Sets.filter(cables(links, LinkHealth.State.DOWN), cable -> tracks.get(cable).silent);
        Failure down = down(network, Sets.difference(cables(links, LinkHealth.State.DOWN), suspects), unseen);
        Sets.difference(down.switches(), failedSwitches)
                .forEach(s -> log.accept(Event.of(Event.Type.SWITCH_DOWN, s, "all its links are down")));
        failedSwitches = down.switches();
        Predicate<Endpoint> isDown = port -> down.contains(port.attachment())
                || (unseen.contains(port.attachment())
                        ? isCutOff(network, port.attachment(), down)
                        : connectedFor[port.attachment().index()] >= PORTS_KNOWN_AFTER_MS
                                && (flapped.contains(port.location()) || !sensors.isEnabled(port.location())));
        return new Health(
                network,
                links,
                down,
                avoided(
                        network,
                        Iterables.concat(
                                suspects, cables(links, LinkHealth.State.LOSSY), cables(links, LinkHealth.State.HELD)),
                        down),
                disconnected,
                hostPorts.look(network, isDown, nowMs, holdDownMs));
    }

    private static boolean isCutOff(Network network, Switch at, Failure down) {
        return !network.cablesAt(at).isEmpty() && down.cables().containsAll(network.cablesAt(at));
    }

    /**
     * Whether the switch's word on its ports counts. When any node of a cluster loses a switch, ONOS disables all its
     * ports on every node. If they really are all down, its neighbours say so too.
     */
    private boolean isSeen(Switch at) {
        return sensors.connectedFor(at) >= 0 && sensors.hasEnabledPort(at);
    }

    private void update(Cable cable, Track track, long[] connectedFor, Set<ConnectPoint> flapped, long nowMs) {
        Arc arc = cable.arcs().get(0);
        long a = connectedFor[arc.src().index()];
        long b = connectedFor[arc.dst().index()];
        boolean aDown = a >= PORTS_KNOWN_AFTER_MS && (flapped.contains(arc.from()) || !sensors.isEnabled(arc.from()));
        boolean bDown = b >= PORTS_KNOWN_AFTER_MS && (flapped.contains(arc.to()) || !sensors.isEnabled(arc.to()));
        // Asked again, because the connection may have been lost, and the ports disabled for that, since it was read.
        if ((aDown && isSeen(arc.src())) || (bDown && isSeen(arc.dst()))) {
            fail(cable, track, "the port at " + (aDown ? arc.src() : arc.dst()) + " is down");
            track.silent = false;
        } else if (a >= 0 && b >= 0 && cable.arcs().stream().allMatch(sensors::isDiscovered)) {
            track.silentSince = -1;
            if (track.downBecause != null) {
                track.downBecause = null;
                track.heldSince = nowMs;
            }
        } else if (Math.min(Math.min(a, b), nowMs - awakeSinceMs) < LINKS_KNOWN_AFTER_MS
                || blankAtMs.containsKey(arc.src())
                || blankAtMs.containsKey(arc.dst())
                || track.downBecause != null) {
            track.silentSince = -1;
        } else if (track.silentSince < 0) {
            track.silentSince = nowMs;
        } else if (nowMs - track.silentSince >= SILENCE_CONFIRMED_AFTER_MS) {
            fail(cable, track, "its ports are up, but discovery packets do not cross it");
            track.silent = true;
        }
    }

    private void fail(Cable cable, Track track, String reason) {
        // A link that flaps is one failure until it has stayed up.
        if (track.downBecause == null && track.heldSince < 0) {
            log.accept(Event.of(Event.Type.LINK_DOWN, cable, reason));
        }
        track.downBecause = track.downBecause == null ? reason : track.downBecause;
        track.heldSince = -1;
        track.silentSince = -1;
    }

    /** The links that are down, and the switches that are cut off from every switch that the controller can see. */
    private static Failure down(Network network, Set<Cable> cables, Set<Switch> unseen) {
        Set<Switch> ends = new HashSet<>();
        cables.forEach(cable -> Collections.addAll(ends, cable.a(), cable.b()));
        Reachability reach = new Reachability(network, Failure.of(network, cables, List.of()));
        Set<Switch> failed = new HashSet<>();
        for (Switch end : ends) {
            Set<Cable> own = network.cablesAt(end);
            if (own.size() > 1 && cables.containsAll(own)) {
                failed.add(end);
            } else if (unseen.contains(end)) {
                List<Switch> island = network.switches().stream()
                        .filter(s -> reach.connects(end, s))
                        .collect(toList());
                failed.addAll(unseen.containsAll(island) ? island : List.of());
            }
        }
        return Failure.of(network, cables, failed);
    }

    /**
     * What is down, and the suspect links, worst first, as far as there is another way. An overloaded controller misses
     * discovery packets on sound links too, so suspicion alone never cuts anybody off.
     */
    private static Failure avoided(Network network, Iterable<Cable> suspect, Failure down) {
        Set<Cable> avoided = new HashSet<>(down.cables());
        for (Cable cable : suspect) {
            if (avoided.add(cable)) {
                Reachability without = new Reachability(network, Failure.of(network, avoided, List.of()));
                if (!cable.arcs().stream().allMatch(arc -> without.connects(arc.src(), arc.dst()))) {
                    avoided.remove(cable);
                }
            }
        }
        return Failure.of(network, avoided, down.switches());
    }

    private static Set<Cable> cables(List<LinkHealth> links, LinkHealth.State state) {
        return links.stream()
                .filter(link -> link.state() == state)
                .map(LinkHealth::cable)
                .collect(toCollection(LinkedHashSet::new));
    }
}
