package org.backstop.disaster.plan;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Reachability;
import org.backstop.core.scheme.Gap;
import org.backstop.core.scheme.Problem;
import org.backstop.core.traffic.Stream;

/**
 * Finds the single failures that the switches cannot survive alone. Over two-way links both strategies survive all by
 * construction; past a one-way link a packet may have no way back to where its source could still go round.
 */
final class OneWayGaps {
    private OneWayGaps() {}

    /** Tries each link and switch on each stream's primary path, unless all links are two-way. */
    static List<Gap> find(Problem problem, Function<Stream, List<Arc>> primary, BiPredicate<Stream, Failure> survives) {
        Network network = problem.network();
        if (network.arcs().size() == 2 * network.cables().size()) {
            return List.of();
        }
        List<Gap> gaps = new ArrayList<>();
        for (Stream stream : problem.streams()) {
            Predicate<Failure> avoidablyLost = failure -> !survives.test(stream, failure)
                    && new Reachability(network, failure).connects(Routes.source(stream), Routes.target(stream));
            for (Arc arc : primary.apply(stream)) {
                for (Failure failure : List.of(Failure.of(arc.cable()), Failure.of(network, arc.dst()))) {
                    if (avoidablyLost.test(failure)) {
                        gaps.add(Gap.unprotected(
                                stream,
                                failure,
                                "only the controller can lead it round "
                                        + (failure.switches().isEmpty() ? arc : failure)
                                        + ", because of one-way links; make them two-way"));
                    }
                }
            }
        }

        return ImmutableList.copyOf(gaps);
    }
}
