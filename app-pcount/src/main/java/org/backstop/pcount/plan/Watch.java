package org.backstop.pcount.plan;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Lookup;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.text.BadInputException;
import org.onosproject.net.ConnectPoint;

/**
 * What an operator asked to have measured: every link, the links between two neighbours, or the way of streams from one
 * switch to others. It may override the window, the threshold and k. Immutable, and sound in itself.
 */
public final class Watch {
    /** Stands for every link, in the place of the first switch. */
    public static final String EVERY_LINK = "*";

    private final String from;
    private final List<String> to;
    private final Integer windowMs;
    private final Double threshold;
    private final Integer k;

    private Watch(String from, List<String> to, Integer windowMs, Double threshold, Integer k) {
        this.from = from;
        this.to = ImmutableList.copyOf(to);
        this.windowMs = windowMs;
        this.threshold = threshold;
        this.k = k;
        require(
                windowMs == null || (windowMs >= Tuning.SHORTEST_WINDOW_MS && windowMs <= Tuning.LONGEST_WINDOW_MS),
                "windowMs must be from " + Tuning.SHORTEST_WINDOW_MS + " to " + Tuning.LONGEST_WINDOW_MS + ", not "
                        + windowMs);
        require(
                threshold == null || (threshold >= 0 && threshold <= 1),
                "threshold is a share from 0 to 1, such as 0.05 for 5%, not " + threshold);
        require(
                k == null || (k >= 0 && k <= Tuning.MOST_FLOWS),
                "k must be from 1 to " + Tuning.MOST_FLOWS + ", or 0 for all flows, not " + k);
    }

    /** All links, present and future. */
    public static Watch everyLink() {
        return new Watch(EVERY_LINK, List.of(), null, null, null);
    }

    /** A link if there is one switch to go to and it is a neighbour, and otherwise a path. */
    public static Watch of(String from, List<String> to) {
        Watch watch = new Watch(from, to, null, null, null);
        watch.require(watch.isEveryLink() == to.isEmpty(), "name two or more switches, or every link alone");
        watch.require(!from.isBlank() && to.stream().noneMatch(String::isBlank), "a switch's name is empty");
        watch.require(!to.contains(from) && Set.copyOf(to).size() == to.size(), "a switch is named twice");
        return watch;
    }

    /** With these overrides; null leaves a value to the app's settings. */
    public Watch with(Integer newWindowMs, Double newThreshold, Integer newK) {
        return new Watch(from, to, newWindowMs, newThreshold, newK);
    }

    private void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new BadInputException("watch on " + this + ": " + otherwise);
        }
    }

    /**
     * The same watch with its switches under their proper names, so that equal watches read the same.
     *
     * @throws BadInputException if it names something that the network lacks
     */
    public Watch spelledAsIn(Network network) {
        if (isEveryLink()) {
            return this;
        }
        Lookup lookup = new Lookup(network);
        List<String> names = Lists.transform(to, name -> spell(network, lookup, name));
        Watch spelled = of(spell(network, lookup, from), names).with(windowMs, threshold, k);
        spelled.links(network);
        return spelled;
    }

    private static String spell(Network network, Lookup lookup, String text) {
        Optional<ConnectPoint> port = lookup.port(text);
        Switch named = lookup.switchNamed(port.map(p -> p.deviceId().toString()).orElse(text));
        boolean unique = !named.name().equals(EVERY_LINK)
                && network.switches().stream()
                                .filter(s -> s.name().equals(named.name()))
                                .count()
                        == 1;
        return (unique ? named.name() : named.id().toString())
                + port.map(p -> "/" + p.port().toLong()).orElse("");
    }

    /**
     * The arcs of the watched links, in both directions; empty for a path.
     *
     * @throws BadInputException if it names something that the network lacks
     */
    public List<Arc> links(Network network) {
        if (isEveryLink()) {
            return network.arcs();
        }
        Lookup lookup = new Lookup(network);
        if (to.size() == 1
                && (lookup.port(from).isPresent() || lookup.port(to.get(0)).isPresent())) {
            return lookup.arcBetween(from, to.get(0)).cable().arcs();
        }
        Switch first = lookup.switchNamed(from);
        List<Switch> others = to.stream().map(lookup::switchNamed).collect(toList());
        return others.size() > 1
                ? List.of()
                : ImmutableList.copyOf(Iterables.concat(
                        network.arcsBetween(first, others.get(0)), network.arcsBetween(others.get(0), first)));
    }

    /** Whether both watch the same thing. One that the network cannot resolve is compared by its names. */
    public boolean sameSubject(Watch other, Network network) {
        if (from.equals(other.from) && Set.copyOf(to).equals(Set.copyOf(other.to))) {
            return true;
        }
        try {
            Set<Arc> mine = Set.copyOf(links(network));
            return !isEveryLink()
                    && !other.isEveryLink()
                    && !mine.isEmpty()
                    && mine.equals(Set.copyOf(other.links(network)));
        } catch (BadInputException unresolved) {
            return false;
        }
    }

    public boolean isEveryLink() {
        return from.equals(EVERY_LINK);
    }

    public String from() {
        return from;
    }

    public List<String> to() {
        return to;
    }

    public Optional<Integer> windowMs() {
        return Optional.ofNullable(windowMs);
    }

    public Optional<Double> threshold() {
        return Optional.ofNullable(threshold);
    }

    public Optional<Integer> k() {
        return Optional.ofNullable(k);
    }

    @Override
    public boolean equals(Object other) {
        if (!(other instanceof Watch)) {
            return false;
        }
        Watch that = (Watch) other;
        return from.equals(that.from)
                && to.equals(that.to)
                && Objects.equals(windowMs, that.windowMs)
                && Objects.equals(threshold, that.threshold)
                && Objects.equals(k, that.k);
    }

    @Override
    public int hashCode() {
        return Objects.hash(from, to);
    }

    @Override
    public String toString() {
        return to.isEmpty() ? (isEveryLink() ? "every link" : from) : from + " to " + String.join(", ", to);
    }
}
