package org.backstop.core.impl.run;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.backstop.core.net.Arc;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Overloads;
import org.backstop.core.service.StreamSupplyService;
import org.backstop.core.traffic.Stream;
import org.backstop.core.verify.LinkLoad;
import org.backstop.core.verify.LinkLoads;

/** Chooses the learnt streams, or the new receivers of such streams, that one plan has no room for. */
final class Refusals {
    /** By the stream as it was asked for. */
    final Map<Stream, String> reasons = new LinkedHashMap<>();

    private final Deployment running;
    private final Map<String, Stream> before;
    private final Set<Stream> refusedBefore;

    /** The running deployment is null after a start. */
    Refusals(Deployment running, Set<Stream> refusedBefore) {
        this.running = running;
        this.before =
                running == null ? Map.of() : Maps.uniqueIndex(running.problem().streams(), Stream::name);
        this.refusedBefore = refusedBefore;
    }

    /** Refuses as many of the newcomers on each overloaded arc as it takes. False if there is none to refuse. */
    boolean addFor(Deployment next, LinkLoads others) {
        List<Map.Entry<Stream, LinkLoad>> hits =
                new ArrayList<>(Overloads.of(next, others).byStream().entries());
        Collections.reverse(hits);
        hits.sort(Comparator.comparing(hit -> !refusedBefore.contains(hit.getKey())));
        Map<Arc, Double> freed = new HashMap<>();
        int known = reasons.size();
        for (Map.Entry<Stream, LinkLoad> hit : hits) {
            Stream stream = hit.getKey();
            LinkLoad load = hit.getValue();
            if (isNewcomer(stream, load, next) && freed.getOrDefault(load.arc(), 0.0) < load.excess()) {
                freed.merge(load.arc(), stream.spec().mbps().orElseThrow(), Double::sum);
                String who = before.containsKey(stream.name()) ? "its new receivers" : "it";
                reasons.putIfAbsent(stream, "there is no room for " + who + ": " + load);
            }
        }
        return reasons.size() > known;
    }

    private boolean isNewcomer(Stream stream, LinkLoad load, Deployment next) {
        if (!stream.spec().origin().equals(StreamSupplyService.LEARNT)
                || stream.spec().mbps().isEmpty()) {
            return false;
        }
        if (running == null) {
            // Nobody knows which streams ran before, so only a link that is too full right now refuses one.
            return load.failure().isEmpty();
        }
        Stream old = before.get(stream.name());
        // The old stream can stand in for the new one only while the switches have the same indexes.
        return old == null
                || (stream.receivers().size() > old.receivers().size()
                        && stream.receivers().containsAll(old.receivers())
                        && running.loads().mbps(load.arc(), load.failure())
                                < next.loads().mbps(load.arc(), load.failure())
                        && running.problem()
                                .network()
                                .switches()
                                .equals(next.problem().network().switches()));
    }

    /** The streams with each refused one as it ran before, if it did. */
    List<Stream> admitted(List<Stream> asked) {
        return asked.stream()
                .map(stream -> reasons.containsKey(stream) ? before.get(stream.name()) : stream)
                .filter(Objects::nonNull)
                .collect(toList());
    }
}
