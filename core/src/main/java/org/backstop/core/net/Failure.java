package org.backstop.core.net;

import com.google.common.collect.ImmutableSet;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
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
