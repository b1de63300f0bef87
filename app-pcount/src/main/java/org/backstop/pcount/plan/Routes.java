package org.backstop.pcount.plan;

import static java.util.stream.Collectors.toSet;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.backstop.core.edge.Wire;
import org.backstop.core.fabric.Field;
import org.backstop.core.fabric.Packet;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Layout;
import org.backstop.core.traffic.Stream;
import org.onlab.packet.MacAddress;
import org.onosproject.net.flow.TrafficSelector;

/** Which of Backstop's streams cross which links, and what their packets look like there. */
public final class Routes {
    /** What colours do to packets. By default nothing, and every packet can have one. */
    public interface Colouring {
        /** A packet on a link, as it would be if nothing were measured. */
        default Packet uncoloured(Packet packet) {
            return packet;
        }

        /** Why such a packet gets no colour on a link or, with false, on a path; empty if it gets one. */
        default Optional<String> obstacle(Packet packet, boolean link) {
            return Optional.empty();
        }
    }

    /** One stream crossing one arc. */
    private static final class Crossing {
        final Stream stream;
        final Packet packet;

        Crossing(Stream stream, Packet packet) {
            this.stream = stream;
            // The frames of VLAN 0 may have a tag or none, and the tag is the harder case.
            boolean priorityTagged = stream.classifier().vlan().equals(Optional.of(0));
            this.packet = priorityTagged ? packet.with(Field.VLAN_VID, Packet.VLAN_PRESENT) : packet;
        }

        TrafficSelector flow() {
            return Wire.flowOf(stream, packet);
        }
    }

    private final List<Trace> traces;
    private final Colouring colouring;
    private final ListMultimap<Arc, Crossing> crossings = ArrayListMultimap.create();

    /** From traces through switches in which nothing is measured. */
    public Routes(List<Trace> traces) {
        this(traces, new Colouring() {});
    }

    public Routes(List<Trace> traces, Colouring colouring) {
        this.traces = traces;
        this.colouring = colouring;
        traces.forEach(trace -> trace.hops().stream()
                .skip(1)
                .forEach(hop ->
                        crossings.put(hop.arc(), new Crossing(trace.stream(), colouring.uncoloured(hop.packet())))));
    }

    /** The {@linkplain Wire label addresses} on an arc that hold a label. */
    public Set<MacAddress> labelsOn(Arc arc) {
        return crossings.get(arc).stream()
                .flatMap(crossing -> Wire.labelAddress(crossing.packet).stream())
                .filter(address -> !address.equals(Layout.NO_LABEL))
                .collect(toSet());
    }

    /** For each stream that enters the span with packets that get no colour, the reason. */
    public Map<Stream, String> unmeasured(Span span) {
        Map<Stream, String> reasons = new LinkedHashMap<>();
        for (Crossing crossing : crossings.get(span.root())) {
            colouring.obstacle(crossing.packet, span.isLink()).ifPresent(why -> reasons.put(crossing.stream, why));
        }
        return reasons;
    }

    /** The flows that can be measured on a link. Streams that look the same there, under one label, are one flow. */
    Set<TrafficSelector> flowsOn(Arc arc) {
        return crossings.get(arc).stream()
                .filter(crossing -> colouring.obstacle(crossing.packet, true).isEmpty())
                .map(Crossing::flow)
                .collect(toSet());
    }

    /** The flows on an arc that hold none but the chosen streams. */
    Set<TrafficSelector> flowsOn(Arc arc, Predicate<Stream> chosen) {
        Set<TrafficSelector> wanted = new LinkedHashSet<>();
        Set<TrafficSelector> others = new HashSet<>();
        crossings.get(arc).forEach(c -> (chosen.test(c.stream) ? wanted : others).add(c.flow()));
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
