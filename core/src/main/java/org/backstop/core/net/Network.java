package org.backstop.core.net;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;

/**
 * An immutable snapshot of switches, links and hosts. Links may be parallel or one-way, and the network may be in
 * parts. Every list is in an order that depends on ids and port numbers alone, so that plans are repeatable.
 */
public final class Network {
    private final Network whole;
    private final List<Switch> switches;
    private final List<Cable> cables;
    private final List<Arc> arcs;
    private final List<Endpoint> hosts;
    private final Map<DeviceId, Switch> byId;
    private final Map<String, Cable> byKey = new HashMap<>();
    private final Map<ConnectPoint, Cable> byPort = new HashMap<>();
    private final List<List<Arc>> outgoing;
    private final List<List<Arc>> incoming;

    Network(Network whole, List<Switch> switches, List<Cable> cables, List<Endpoint> hosts) {
        this.whole = whole;
        this.switches = ImmutableList.copyOf(switches);
        this.cables = ImmutableList.copyOf(cables);
        this.hosts = ImmutableList.copyOf(hosts);
        this.byId = whole == null ? Maps.uniqueIndex(switches, Switch::id) : whole.byId;
        this.arcs = cables.stream().flatMap(cable -> cable.arcs().stream()).collect(toImmutableList());
        this.outgoing = adjacency(Arc::src);
        this.incoming = adjacency(Arc::dst);
        for (Cable cable : cables) {
            byKey.put(cable.key(), cable);
            byPort.put(cable.arcs().get(0).from(), cable);
            byPort.put(cable.arcs().get(0).to(), cable);
        }
    }

    public static NetworkBuilder builder() {
        return new NetworkBuilder();
    }

    private List<List<Arc>> adjacency(Function<Arc, Switch> end) {
        List<List<Arc>> lists = new ArrayList<>();
        switches.forEach(ignored -> lists.add(new ArrayList<>()));
        arcs.forEach(arc -> lists.get(end.apply(arc).index()).add(arc));
        lists.replaceAll(ImmutableList::copyOf);
        return lists;
    }

    /** What survives a failure. Switches, arcs and cables keep their indexes; a failed switch stays, without cables. */
    public Network without(Failure failure) {
        if (failure.cables().isEmpty()) {
            return this;
        }
        List<Cable> left = cables.stream()
                .filter(cable -> !failure.cables().contains(cable))
                .collect(toList());
        return new Network(whole(), switches, left, hosts);
    }

    /** The same switches and links, under the same indexes, with other traits. */
    public Network withTraits(Function<Arc, LinkTraits> traits) {
        NetworkBuilder builder = whole().toBuilder();
        whole().arcs.forEach(arc -> builder.putArc(arc.from(), arc.to(), traits.apply(arc)));
        Network changed = builder.build();
        List<Cable> missing = changed.cables.stream()
                .filter(cable -> !byKey.containsKey(cable.key()))
                .collect(toList());
        return changed.without(Failure.of(changed, missing, List.of()));
    }

    /** The network that this one was cut from by {@link #without}, or itself. */
    public Network whole() {
        return whole == null ? this : whole;
    }

    /** A builder that starts from this network. */
    public NetworkBuilder toBuilder() {
        NetworkBuilder builder = builder();
        switches.forEach(s -> builder.putSwitch(s.id(), s.name(), s.position().orElse(null), s.hasConntrack()));
        arcs.forEach(arc -> builder.putArc(arc.from(), arc.to(), arc.traits()));
        hosts.forEach(builder::addHost);
        return builder;
    }

    public List<Switch> switches() {
        return switches;
    }

    public List<Cable> cables() {
        return cables;
    }

    public List<Arc> arcs() {
        return arcs;
    }

    public List<Endpoint> hosts() {
        return hosts;
    }

    /** The length of an array indexed by {@link Arc#index()}. */
    public int arcSlots() {
        return whole().arcs.size();
    }

    /** The length of an array indexed by {@link Cable#index()}. */
    public int cableSlots() {
        return whole().cables.size();
    }

    /** The arcs that leave a switch of this snapshot. */
    public List<Arc> arcsFrom(Switch src) {
        return outgoing.get(src.index());
    }

    /** The arcs that enter a switch of this snapshot. */
    public List<Arc> arcsInto(Switch dst) {
        return incoming.get(dst.index());
    }

    /** The parallel arcs from one switch to another. */
    public List<Arc> arcsBetween(Switch src, Switch dst) {
        return arcsFrom(src).stream().filter(arc -> arc.dst().equals(dst)).collect(toList());
    }

    public Set<Cable> cablesAt(Switch end) {
        Set<Cable> found = new LinkedHashSet<>();
        Iterables.concat(arcsFrom(end), arcsInto(end)).forEach(arc -> found.add(arc.cable()));
        return found;
    }

    /** The switches joined to this one in either direction, each once. */
    public SortedSet<Switch> neighbours(Switch of) {
        SortedSet<Switch> found = new TreeSet<>();
        arcsFrom(of).forEach(arc -> found.add(arc.dst()));
        arcsInto(of).forEach(arc -> found.add(arc.src()));
        return found;
    }

    public Optional<Switch> findSwitch(DeviceId id) {
        return Optional.ofNullable(byId.get(id));
    }

    public Optional<Cable> findCable(String key) {
        return Optional.ofNullable(byKey.get(key));
    }

    public Optional<Cable> cableAt(ConnectPoint port) {
        return Optional.ofNullable(byPort.get(port));
    }

    /** Whether the other network has the same switches and the same arcs, with the same indexes and traits. */
    public boolean sameTopology(Network other) {
        return this == other
                || (switches.equals(other.switches)
                        && arcs.equals(other.arcs)
                        && IntStream.range(0, arcs.size()).allMatch(i -> same(arcs.get(i), other.arcs.get(i))));
    }

    /**
     * Whether an earlier snapshot had every arc of this one, with the same traits, so that no route can have got
     * better.
     */
    public boolean hasOnlyLostSince(Network before) {
        return arcs.stream().allMatch(arc -> before.findArc(arc)
                .filter(old -> old.traits().equals(arc.traits()))
                .isPresent());
    }

    /** This snapshot's arc between the same ports as one of another snapshot. */
    public Optional<Arc> findArc(Arc other) {
        return findCable(other.cable().key())
                .flatMap(cable -> cable.arcs().stream().filter(other::equals).findFirst());
    }

    private static boolean same(Arc a, Arc b) {
        return a.index() == b.index() && a.traits().equals(b.traits());
    }
}
