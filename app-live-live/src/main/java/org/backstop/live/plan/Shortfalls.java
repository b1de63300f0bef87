package org.backstop.live.plan;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Failure;
import org.backstop.core.scheme.Gap;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.Stream;

/**
 * Puts into words where a pair of trees falls short. Risks, full links and what no plan could avoid are left to the
 * verifier, which names them.
 */
final class Shortfalls {
    private final Task task;
    private final int owner;
    private final Stream stream;
    private final Map<String, Gap> gaps = new LinkedHashMap<>();

    private Shortfalls(Task task, int owner) {
        this.task = task;
        this.owner = owner;
        this.stream = task.stream(owner);
    }

    /** Those of the stream that the given copy belongs to. */
    static List<Gap> of(Task task, int copy, List<Reception> receptions) {
        Shortfalls found = new Shortfalls(task, copy);
        receptions.stream().filter(each -> !each.ways().isEmpty()).forEach(found::inspect);
        return List.copyOf(found.gaps.values());
    }

    private void add(Gap gap) {
        gaps.putIfAbsent(gap.reason(), gap);
    }

    private void inspect(Reception reception) {
        Endpoint receiver = reception.sink.ports(owner).get(0);
        if (reception.ways().size() == 1) {
            add(Gap.unprotected(stream, receiver, whyOneCopy(reception)));
        }
        for (Failure failure : reception.avoidableSingles) {
            add(Gap.unprotected(stream, failure, "both ways to " + receiver + " use " + failure)
                    .only(List.of(receiver)));
        }
        for (int copy : Task.COPIES) {
            Way way = reception.way(copy);
            if (way != null && way.delayMs() > task.maxDelayMs(copy)) {
                add(Gap.degraded(
                        stream,
                        "a copy takes " + ms(way.delayMs()) + " to " + receiver + ", and maxDelayMs allows "
                                + ms(task.maxDelayMs(copy))));
            }
        }
        if (reception.skewMs() > task.maxSkewMs) {
            add(Gap.degraded(
                    stream,
                    "the copies reach " + receiver + " " + ms(reception.skewMs()) + " apart, and maxSkewMs allows "
                            + ms(task.maxSkewMs)));
        }
        if (reception.ways().size() == 2 && !reception.sink.spreads(reception.way(0), reception.way(1))) {
            add(Gap.degraded(stream, "both copies reach " + receiver + " by one of its two ports"));
        }
    }

    private String whyOneCopy(Reception reception) {
        if (!task.isTwins()) {
            return "only one copy is sent, because no stream "
                    + Names.quote(stream.twin().orElseThrow()) + " is carried by live-live as its twin";
        }
        return reception.receiver() + " gets only one copy: "
                + (reception.sink.ports(0).isEmpty() || reception.sink.ports(1).isEmpty()
                        ? "no receiver of the twin is paired with it"
                        : "no path is left for the other");
    }

    private static String ms(double value) {
        return String.format(Locale.ROOT, "%.2f ms", value);
    }
}
