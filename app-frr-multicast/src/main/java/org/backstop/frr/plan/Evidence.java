package org.backstop.frr.plan;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import java.util.List;
import java.util.Set;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;

/** What a packet has learnt since it met its first dead link, and which failures would explain it. Immutable. */
final class Evidence {
    final Set<Cable> dead;
    /** Of the switch at the link's end and the link's risks, those that fit all that the packet has seen. */
    final List<Failure> suspects;

    private final Set<Cable> crossed;

    Evidence(Cable first, List<Failure> suspects) {
        this(Set.of(first), Set.of(), suspects);
    }

    private Evidence(Set<Cable> dead, Set<Cable> crossed, List<Failure> suspects) {
        this.dead = dead;
        this.crossed = crossed;
        this.suspects = suspects;
    }

    Evidence meeting(Arc deadArc) {
        return new Evidence(
                Sets.union(dead, Set.of(deadArc.cable())),
                crossed,
                ImmutableList.copyOf(Iterables.filter(suspects, suspect -> suspect.contains(deadArc))));
    }

    Evidence crossing(Arc arc) {
        return new Evidence(
                dead,
                Sets.union(Set.of(arc.cable()), crossed),
                ImmutableList.copyOf(Iterables.filter(suspects, suspect -> !suspect.contains(arc))));
    }

    boolean hasCrossed(Arc arc) {
        return crossed.contains(arc.cable());
    }

    /** Whether it is a two-way link that works whichever of the suspects has failed. */
    boolean isSafe(Arc arc) {
        return arc.reverse().isPresent() && suspects.stream().noneMatch(suspect -> suspect.contains(arc));
    }

    /** Whether it is a two-way link whose state would rule some of the suspects out. */
    boolean isTelling(Arc arc) {
        return arc.reverse().isPresent()
                && !isSafe(arc)
                && suspects.stream().anyMatch(suspect -> !suspect.contains(arc));
    }
}
