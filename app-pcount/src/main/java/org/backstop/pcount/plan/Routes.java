package org.backstop.pcount.plan;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.backstop.core.fabric.Field;
import org.backstop.core.fabric.Packet;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Switch;
import org.backstop.core.traffic.Stream;
import org.onlab.packet.MacAddress;
import org.onlab.packet.MplsLabel;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.TrafficSelector;

/** Which of Backstop's streams cross which links, and what their packets look like there. */
public final class Routes {
    /** One stream crossing one arc. */
    private static final class Crossing {
        final Stream stream;
        final TrafficSelector match;

        Crossing(Stream stream, Packet packet) {
            this.stream = stream;
            boolean labelled = packet.get(Field.MPLS_DEPTH) > 0;
            TrafficSelector.Builder seen = labelled
                    ? DefaultTrafficSelector.builder()
                            .matchEthType((short) packet.get(Field.ETH_TYPE))
                            .matchMplsLabel(MplsLabel.mplsLabel((int) packet.get(Field.MPLS_LABEL)))
                    : stream.match();
            this.match = seen.matchEthDst(MacAddress.valueOf(packet.get(Field.ETH_DST)))
                    .build();
        }
    }

    private final List<Trace> traces;
    private final Map<Arc, List<Crossing>> crossings = new HashMap<>();

    public Routes(List<Trace> traces) {
        this.traces = traces;
        traces.forEach(trace -> trace.hops().stream().skip(1).forEach(hop -> crossings
                .computeIfAbsent(hop.arc(), arc -> new ArrayList<>())
                .add(new Crossing(trace.stream(), hop.packet()))));
    }

    /** The flows on an arc. Streams that look the same there, under one label, are one flow. */
    Set<TrafficSelector> flowsOn(Arc arc) {
        return flowsOn(arc, stream -> true);
    }

    /** The flows on an arc that hold none but the chosen streams. */
    Set<TrafficSelector> flowsOn(Arc arc, Predicate<Stream> chosen) {
        Set<TrafficSelector> wanted = new LinkedHashSet<>();
        Set<TrafficSelector> others = new HashSet<>();
        crossings.getOrDefault(arc, List.of()).forEach(c -> (chosen.test(c.stream) ? wanted : others).add(c.match));
        wanted.removeAll(others);
        return wanted;
    }

    /**
     * The tree that most streams take from one switch to all the others, each arc after its parent, with those streams.
     */
    Optional<Map.Entry<List<Arc>, Set<Stream>>> busiestTree(Switch from, List<Switch> to) {
        Map<List<Arc>, Set<Stream>> trees = new LinkedHashMap<>();
        traces.forEach(
                trace -> tree(trace, from, to).ifPresent(tree -> trees.computeIfAbsent(tree, key -> new HashSet<>())
                        .add(trace.stream())));
        return trees.entrySet().stream()
                .max(Comparator.comparingInt(entry -> entry.getValue().size()));
    }

    private static Optional<List<Arc>> tree(Trace trace, Switch from, List<Switch> to) {
        Set<Arc> arcs = new LinkedHashSet<>();
        for (Switch target : to) {
            List<Arc> path = trace.hops().stream()
                    .filter(hop -> hop.at().equals(target))
                    .findFirst()
                    .map(Trace.Hop::path)
                    .orElse(List.of());
            int start = Lists.transform(path, Arc::src).lastIndexOf(from);
            if (start < 0) {
                return Optional.empty();
            }
            arcs.addAll(path.subList(start, path.size()));
        }
        // A detour that turns back passes a switch twice, and is no tree.
        boolean simple = arcs.stream().map(Arc::dst).distinct().count() == arcs.size();
        return simple ? Optional.of(ImmutableList.copyOf(arcs)) : Optional.empty();
    }
}
