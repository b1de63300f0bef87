package org.backstop.experiments.benchmark;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.traffic.Stream;

/** Where a deployment's packets go, found by sending them through its rules. */
final class Routes {
    private Routes() {}

    private static java.util.stream.Stream<Trace> traces(Deployment deployment, List<Stream> streams) {
        return streams.stream().map(Fabric.of(deployment.problem().network(), deployment.program())::send);
    }

    /** The links that each of these streams crosses. */
    static List<Set<Arc>> of(Deployment deployment, List<Stream> streams) {
        return traces(deployment, streams)
                .<Set<Arc>>map(trace -> ImmutableSet.copyOf(trace.arcs()))
                .collect(toList());
    }

    /** The failure of the link that the most streams cross. */
    static Failure busiestLink(Deployment deployment) {
        Network network = deployment.problem().network();
        int[] load = new int[network.cableSlots()];
        traces(deployment, deployment.problem().streams())
                .forEach(trace -> trace.arcs().forEach(arc -> load[arc.cable().index()]++));
        return network.cables().stream()
                .max(Comparator.comparingInt(cable -> load[cable.index()]))
                .map(Failure::of)
                .orElse(Failure.NONE);
    }

    /** The mean number of links over which a copy reaches a receiver. */
    static double meanHops(Deployment deployment) {
        return traces(deployment, deployment.problem().streams())
                .flatMap(trace -> trace.deliveries().stream())
                .mapToInt(delivery -> delivery.hop().path().size())
                .average()
                .orElse(Double.NaN);
    }
}
