package org.backstop.core.net;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.Lists;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The shared-risk groups of one snapshot: links and switches that fail together, such as the fibres of one duct. Each
 * is a {@link Failure} that bears the risk's name. Immutable.
 */
public final class Risks {
    /** Nothing fails together but a switch and its cables. */
    public static final Risks NONE = new Risks(List.of());

    private final List<Failure> all;
    private final ImmutableListMultimap<Cable, Failure> byCable;

    private Risks(List<Failure> all) {
        this.all = List.copyOf(all);
        ImmutableListMultimap.Builder<Cable, Failure> index = ImmutableListMultimap.builder();
        all.forEach(risk -> risk.cables().forEach(cable -> index.put(cable, risk)));
        this.byCable = index.build();
    }

    /** Those of the failures that are not empty. */
    public static Risks of(List<Failure> failures) {
        return new Risks(failures.stream().filter(risk -> !risk.isEmpty()).collect(toList()));
    }

    /** In the order of their declaration. */
    public List<Failure> all() {
        return all;
    }

    public boolean isEmpty() {
        return all.isEmpty();
    }

    /** The risks that take this cable down, through one of its switches too. */
    public List<Failure> with(Cable cable) {
        return byCable.get(cable);
    }

    /** The cable, and every other that is in a risk with it. A backup that avoids them all survives any of these. */
    public Set<Cable> failingWith(Cable cable) {
        Set<Cable> together = new LinkedHashSet<>(List.of(cable));
        with(cable).forEach(risk -> together.addAll(risk.cables()));
        return together;
    }

    /** What is left of them in another snapshot, or in what survives a failure. */
    public Risks in(Network network) {
        return isEmpty() ? this : of(Lists.transform(all, risk -> risk.in(network)));
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Risks
                && all.equals(((Risks) other).all)
                && toString().equals(other.toString());
    }

    @Override
    public int hashCode() {
        return all.hashCode();
    }

    @Override
    public String toString() {
        return all.toString();
    }
}
