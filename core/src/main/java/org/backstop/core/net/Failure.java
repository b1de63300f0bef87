package org.backstop.core.net;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import com.google.common.math.LongMath;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;

/** Cables and switches that are out at the same time. Two failures are equal if they hold the same elements. */
public final class Failure {
    /** Nothing has failed. */
    public static final Failure NONE = new Failure(ImmutableSet.of(), ImmutableSet.of(), "no failure");

    private final Set<Cable> cables;
    private final Set<Switch> switches;
    private final String name;

    private Failure(Set<Cable> cables, Set<Switch> switches, String name) {
        this.cables = cables;
        this.switches = switches;
        this.name = name;
    }

    public static Failure of(Cable cable) {
        return new Failure(ImmutableSet.of(cable), ImmutableSet.of(), null);
    }

    /** A switch, and with it all its cables in that network. */
    public static Failure of(Network network, Switch failed) {
        return of(network, ImmutableSet.of(), ImmutableSet.of(failed));
    }

    /** Some cables and switches, the latter with all their cables in that network. */
    public static Failure of(Network network, Collection<Cable> cables, Collection<Switch> switches) {
        Set<Cable> all = new TreeSet<>(Comparator.comparing(Cable::key));
        all.addAll(cables);
        switches.forEach(failed -> all.addAll(network.cablesAt(failed)));
        return new Failure(ImmutableSet.copyOf(all), ImmutableSet.copyOf(new TreeSet<>(switches)), null);
    }

    /** Every cable of the network, then every switch. */
    public static List<Failure> singles(Network network) {
        List<Failure> singles = new ArrayList<>();
        network.cables().forEach(cable -> singles.add(of(cable)));
        network.switches().forEach(failed -> singles.add(of(network, failed)));
        return singles;
    }

    /** Sets of that many cables: all of them or, if there are more than the limit, a seeded sample. */
    public static List<Failure> cableSets(Network network, int size, int most, long seed) {
        List<Cable> cables = network.cables();
        long all = countCableSets(network, size);
        Set<Failure> sets = new LinkedHashSet<>();
        if (all > 0 && all <= most) {
            addCableSets(network, size, new ArrayDeque<>(), 0, sets);
        }
        Random random = new Random(seed);
        while (sets.size() < Math.min(all, most)) {
            Set<Cable> set = new HashSet<>();
            while (set.size() < size) {
                set.add(cables.get(random.nextInt(cables.size())));
            }
            sets.add(of(network, set, List.of()));
        }
        return List.copyOf(sets);
    }

    private static void addCableSets(Network network, int size, Deque<Cable> chosen, int first, Set<Failure> sets) {
        if (chosen.size() == size) {
            sets.add(of(network, chosen, List.of()));
            return;
        }
        for (int next = first; next < network.cables().size(); next++) {
            chosen.push(network.cables().get(next));
            addCableSets(network, size, chosen, next + 1, sets);
            chosen.pop();
        }
    }

    /** How many different sets of that many cables there are. */
    public static long countCableSets(Network network, int size) {
        return size > network.cables().size()
                ? 0
                : LongMath.binomial(network.cables().size(), size);
    }

    /** The part of it that another snapshot has, in that one's elements and under the same name. */
    public Failure in(Network network) {
        return of(
                        network,
                        cables.stream()
                                .flatMap(cable -> network.findCable(cable.key()).stream())
                                .collect(toList()),
                        switches.stream()
                                .flatMap(failed -> network.findSwitch(failed.id()).stream())
                                .collect(toList()))
                .named(name);
    }

    /** This and the other at once, in elements of that snapshot. */
    public Failure and(Failure other, Network network) {
        return new Failure(Sets.union(cables, other.cables), Sets.union(switches, other.switches), null).in(network);
    }

    /** The same failure under another name, such as that of a disc. */
    public Failure named(String newName) {
        return new Failure(cables, switches, newName);
    }

    /** All cables that are out, those of failed switches included. */
    public Set<Cable> cables() {
        return cables;
    }

    public Set<Switch> switches() {
        return switches;
    }

    public boolean contains(Arc arc) {
        return cables.contains(arc.cable());
    }

    public boolean contains(Switch candidate) {
        return switches.contains(candidate);
    }

    public boolean isEmpty() {
        return cables.isEmpty() && switches.isEmpty();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Failure
                && cables.equals(((Failure) other).cables)
                && switches.equals(((Failure) other).switches);
    }

    @Override
    public int hashCode() {
        return cables.hashCode() * 31 + switches.hashCode();
    }

    @Override
    public String toString() {
        if (name != null) {
            return name;
        }
        List<String> parts = new ArrayList<>();
        switches.forEach(failed -> parts.add("switch " + failed));
        cables.stream().filter(c -> !contains(c.a()) && !contains(c.b())).forEach(c -> parts.add("link " + c));
        return parts.isEmpty() ? NONE.name : String.join(", ", parts);
    }
}
