package org.backstop.core.scheme;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.Iterables;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.traffic.Stream;
import org.backstop.core.verify.LinkLoad;
import org.backstop.core.verify.LinkLoads;

/** The links that are too small for the streams of all schemes together, now or under a single failure or a risk. */
public final class Overloads {
    private final List<Deployment> deployments;
    private final List<Arc> arcs;
    private final LinkLoads sum;
    private final List<LinkLoad> worst;

    private Overloads(List<Deployment> deployments, LinkLoads others) {
        this.deployments = List.copyOf(deployments);
        this.arcs = deployments.stream()
                .flatMap(own -> own.problem().actualNetwork().arcs().stream())
                .distinct()
                .collect(toList());
        this.sum = deployments.stream().map(Deployment::loads).reduce(others, LinkLoads::plus);
        this.worst = sum.isEmpty()
                ? List.of()
                : arcs.stream().map(sum::worst).filter(load -> load.mbps() > 0).collect(toList());
    }

    /** Verifies those of the deployments that have not been. */
    public static Overloads of(List<Deployment> deployments) {
        return new Overloads(deployments, LinkLoads.NONE);
    }

    /** For one scheme's streams, on top of what the others put on the links. */
    public static Overloads of(Deployment deployment, LinkLoads others) {
        return new Overloads(List.of(deployment), others);
    }

    /** The highest load on each arc that carries any. */
    public List<LinkLoad> worstLoads() {
        return Collections.unmodifiableList(worst);
    }

    /** Those of them that are too high. */
    public List<LinkLoad> all() {
        return worst.stream().filter(LinkLoad::isOverload).collect(toList());
    }

    /** The Mbit/s by which the arcs are too small, each at its worst. */
    public double excess() {
        return all().stream().mapToDouble(LinkLoad::excess).sum();
    }

    /** The overloads under any failure, which need not be a single one. */
    public List<LinkLoad> under(Failure failure) {
        Map<Arc, Double> loads = new HashMap<>();
        for (Deployment deployment :
                Iterables.filter(deployments, own -> !own.loads().isEmpty())) {
            Failure known = failure.in(deployment.problem().network());
            LinkLoads own = deployment.verifier().verify(List.of(known)).loads();
            arcs.forEach(arc -> loads.merge(arc, own.mbps(arc, known), Double::sum));
        }
        return arcs.stream()
                .map(arc -> new LinkLoad(arc, failure, loads.getOrDefault(arc, 0.0)))
                .filter(LinkLoad::isOverload)
                .collect(toList());
    }

    /** For each stream that crosses an overloaded arc, the worst case on each such arc. */
    public SetMultimap<Stream, LinkLoad> byStream() {
        Map<Failure, Map<Arc, LinkLoad>> cases = new LinkedHashMap<>();
        arcs.forEach(
                arc -> sum.overloads(arc).forEach(load -> cases.computeIfAbsent(load.failure(), same -> new HashMap<>())
                        .put(load.arc(), load)));
        Map<Stream, Map<Arc, LinkLoad>> found = new LinkedHashMap<>();
        BinaryOperator<LinkLoad> higher = BinaryOperator.maxBy(Comparator.comparingDouble(LinkLoad::mbps));
        for (Deployment deployment :
                Iterables.filter(deployments, own -> !own.problem().streams().isEmpty())) {
            cases.forEach((failure, loads) -> deployment
                    .verifier()
                    .forEachCrossing(failure.in(deployment.problem().network()), (stream, arc) -> {
                        if (loads.containsKey(arc)) {
                            found.computeIfAbsent(stream, same -> new LinkedHashMap<>())
                                    .merge(arc, loads.get(arc), higher);
                        }
                    }));
        }
        SetMultimap<Stream, LinkLoad> byStream = LinkedHashMultimap.create();
        found.forEach((stream, loads) -> byStream.putAll(stream, loads.values()));
        return byStream;
    }

    /** The same as gaps. */
    public List<Gap> gaps() {
        return byStream().entries().stream()
                .map(hit -> Gap.degraded(hit.getKey(), hit.getValue().toString()))
                .collect(toList());
    }
}
