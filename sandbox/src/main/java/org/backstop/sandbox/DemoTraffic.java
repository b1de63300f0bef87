package org.backstop.sandbox;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Reachability;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.traffic.LearnRange;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;

/** Traffic for a demo that was given none, or whose streams name no scheme. */
public final class DemoTraffic {
    private static final int MOST_RECEIVERS = 4;

    private DemoTraffic() {}

    /** A stream for each scheme, between hosts of the network's largest part. */
    public static Traffic generate(Network network, List<Scheme<?>> schemes, long seed) {
        Reachability reach = new Reachability(network, Failure.NONE);
        Function<Endpoint, List<Endpoint>> part = from -> network.hosts().stream()
                .filter(to -> reach.connects(from.attachment(), to.attachment()))
                .collect(toList());
        List<Endpoint> hosts = network.hosts().stream()
                .map(part)
                .max(Comparator.comparingInt(List::size))
                .orElse(List.of());
        if (hosts.size() < 2) {
            return Traffic.EMPTY;
        }
        Random random = new Random(seed);
        List<StreamSpec> specs = new ArrayList<>();
        for (Scheme<?> scheme : schemes) {
            Collections.shuffle(hosts, random);
            List<String> ends = Lists.transform(hosts, host -> host.location().toString());
            int n = specs.size() + 1;
            StreamSpec spec = scheme.kind() == StreamKind.GROUP
                    ? StreamSpec.group(
                            "group-" + n,
                            "239.1.0." + n,
                            ends.get(0),
                            ends.subList(1, Math.min(ends.size(), 1 + MOST_RECEIVERS)))
                    : StreamSpec.demand("demand-" + n, ends.get(0), ends.get(1)).withUdpPort(5000 + n);
            specs.add(spec);
        }
        return share(Traffic.of(specs), schemes);
    }

    /** With a range for the simulated viewers, unless it has one of its own. */
    static Traffic learning(Traffic traffic) {
        return traffic.learn().isEmpty()
                ? traffic.withLearn(List.of(LearnRange.of("239.2.0.0/16", null, null, null)))
                : traffic;
    }

    /** Deals the streams that name no scheme out to the schemes of their kind, in turn. */
    public static Traffic share(Traffic traffic, List<Scheme<?>> schemes) {
        Map<StreamKind, Iterator<Scheme<?>>> turns = new EnumMap<>(StreamKind.class);
        List<StreamSpec> specs = new ArrayList<>();
        for (StreamSpec spec : traffic.specs()) {
            Iterator<Scheme<?>> turn = turns.computeIfAbsent(
                    spec.kind(), kind -> Iterables.cycle(Iterables.filter(schemes, s -> s.protects(kind)))
                            .iterator());
            specs.add(
                    spec.scheme().isEmpty() && turn.hasNext()
                            ? spec.withScheme(turn.next().name())
                            : spec);
        }
        return traffic.withSpecs(specs);
    }
}
