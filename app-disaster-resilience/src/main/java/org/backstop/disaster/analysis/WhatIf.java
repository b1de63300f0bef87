package org.backstop.disaster.analysis;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Switch;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.text.Names;
import org.backstop.core.text.Table;
import org.backstop.core.traffic.Stream;
import org.backstop.core.verify.Outcome;

/** What one disaster would do to the streams of a deployment: who is cut off, and who recovers where. */
public final class WhatIf {
    private final Failure failure;
    private final List<Outcome> outcomes;
    private final Stretch stretch;
    private final int streams;

    public WhatIf(Deployment deployment, Failure failure) {
        this.failure = failure;
        this.outcomes = new ArrayList<>(deployment.verifier().whatIf(failure));
        this.stretch = new Stretch(deployment.problem().network(), failure);
        this.streams = deployment.problem().streams().size();
        outcomes.sort(Comparator.comparing(WhatIf::fate).reversed());
    }

    private static Outcome.Fate fate(Outcome outcome) {
        return outcome.fates().get(0);
    }

    private long count(Outcome.Fate fate) {
        return outcomes.stream().filter(outcome -> fate(outcome) == fate).count();
    }

    /** A row for each stream that is hit, the worst off first. */
    public Table streams() {
        Table table = new Table("stream", "from", "to", "outcome", "turnsAt", "hops", "stretch", "finalStretch");
        for (Outcome outcome : outcomes) {
            Stream stream = outcome.stream();
            boolean alone = fate(outcome) == Outcome.Fate.SWITCHES;
            Trace way = alone ? outcome.bySwitches() : outcome.afterReaction();
            Optional<List<Arc>> path = way.arrival(0).map(Trace.Hop::path);
            table.add(
                    stream.name(),
                    stream.source().attachment(),
                    stream.receivers().get(0).attachment(),
                    Names.fold(fate(outcome).name()).replace('_', '-'),
                    path.map(arcs -> turningPoint(outcome.primary().arcs(), arcs))
                            .orElse(null),
                    path.map(List::size).orElse(null),
                    rounded(stretch.of(way)),
                    rounded(stretch.of(outcome.afterReaction())));
        }
        return table;
    }

    private static double rounded(double ratio) {
        return Math.rint(ratio * 100) / 100;
    }

    /** Where a way leaves the primary path, which it must since that is cut. */
    private static Switch turningPoint(List<Arc> primary, List<Arc> way) {
        int same = 0;
        while (primary.get(same).equals(way.get(same))) {
            same++;
        }
        return way.get(same).src();
    }

    /** The damage and the counts, by JSON key. */
    public Map<String, Object> summary() {
        return ImmutableMap.<String, Object>builder()
                .put("disaster", failure.toString())
                .put(
                        "failedSwitches",
                        failure.switches().stream().map(Switch::name).collect(toList()))
                .put(
                        "failedLinks",
                        failure.cables().stream().map(Cable::toString).collect(toList()))
                .put("hit", outcomes.size())
                .put("cutOff", count(Outcome.Fate.CUT_OFF))
                .put("bySwitches", count(Outcome.Fate.SWITCHES))
                .put("byController", count(Outcome.Fate.CONTROLLER))
                .put("byNewPlan", count(Outcome.Fate.NEW_PLAN))
                .build();
    }

    /** The summary with the table of streams. */
    public ObjectNode toJson() {
        return new ObjectMapper()
                .<ObjectNode>valueToTree(summary())
                .set("streams", streams().toJson());
    }

    /** The table of streams and then the sum, which so stays on the screen. */
    public String toText() {
        String names = failure.switches().stream().map(Switch::name).collect(joining(", ", " (", ")"));
        return (outcomes.isEmpty() ? "" : streams().toText() + "\n\n")
                + Names.printable(String.format(
                        Locale.ROOT,
                        "%s: switches lost %d%s, links lost %d",
                        failure,
                        failure.switches().size(),
                        failure.switches().isEmpty() ? "" : names,
                        failure.cables().size()))
                + String.format(
                        Locale.ROOT,
                        "%nstreams hit %d of %d: cut off %d, recovered by the switches %d, "
                                + "by the controller %d, by a new plan %d",
                        outcomes.size(),
                        streams,
                        count(Outcome.Fate.CUT_OFF),
                        count(Outcome.Fate.SWITCHES),
                        count(Outcome.Fate.CONTROLLER),
                        count(Outcome.Fate.NEW_PLAN));
    }
}
