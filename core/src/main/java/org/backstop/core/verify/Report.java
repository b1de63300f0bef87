package org.backstop.core.verify;

import static java.util.stream.Collectors.toList;

import com.google.common.base.Supplier;
import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.traffic.Stream;

/** The sum of a verification. A delivery is one failure, one stream and one receiver. */
public final class Report {
    int failures;
    long due;
    long delivered;
    long deliveredBySwitches;
    long duplicates;
    long loops;
    long hops;
    final List<Finding> findings = new ArrayList<>();
    final Map<Failure, Set<String>> unavoidable = new LinkedHashMap<>();

    final List<Finding> partialLosses = new ArrayList<>();
    private final Map<String, Integer> addedBytes = new HashMap<>();

    /** As in {@link LinkLoads}, which is made of these two once the report is complete. */
    final Map<Failure, Map<Arc, Long>> loadChanges = new LinkedHashMap<>();

    final Map<Failure, Map<Arc, Long>> strandedLoads = new HashMap<>();

    private Supplier<LinkLoads> loads = Suppliers.memoize(() -> new LinkLoads(loadChanges, strandedLoads));

    Report() {}

    void noteAddedBytes(Stream stream, int bytes) {
        if (bytes > 0) {
            addedBytes.merge(stream.name(), bytes, Math::max);
        }
    }

    Report add(Report other) {
        failures += other.failures;
        due += other.due;
        delivered += other.delivered;
        deliveredBySwitches += other.deliveredBySwitches;
        duplicates += other.duplicates;
        loops += other.loops;
        hops += other.hops;
        findings.addAll(other.findings);
        unavoidable.putAll(other.unavoidable);
        partialLosses.addAll(other.partialLosses);
        loadChanges.putAll(other.loadChanges);
        strandedLoads.putAll(other.strandedLoads);
        other.addedBytes.forEach((stream, bytes) -> addedBytes.merge(stream, bytes, Math::max));
        return this;
    }

    /**
     * This report with other results for some streams, under the same failures.
     *
     * @param streams their names
     * @param before their share of this report
     */
    public Report replacing(Set<String> streams, Report before, Report after) {
        Report sum = new Report();
        sum.failures = failures;
        sum.loads = Suppliers.ofInstance(loads().plus(before.loads(), -1).plus(after.loads(), 1));
        sum.due = due - before.due + after.due;
        sum.delivered = delivered - before.delivered + after.delivered;
        sum.deliveredBySwitches = deliveredBySwitches - before.deliveredBySwitches + after.deliveredBySwitches;
        sum.duplicates = duplicates - before.duplicates + after.duplicates;
        sum.loops = loops - before.loops + after.loops;
        sum.hops = before.hops + after.hops;
        com.google.common.base.Predicate<Finding> stays = finding -> !streams.contains(finding.stream());
        Iterables.addAll(sum.findings, Iterables.concat(Iterables.filter(findings, stays), after.findings));
        Iterables.addAll(
                sum.partialLosses, Iterables.concat(Iterables.filter(partialLosses, stays), after.partialLosses));
        sum.addedBytes.putAll(Maps.filterKeys(addedBytes, name -> !streams.contains(name)));
        sum.addedBytes.putAll(after.addedBytes);
        sum.unavoidable.putAll(unavoidable);
        for (Failure failure : Sets.union(before.unavoidable.keySet(), after.unavoidable.keySet())) {
            Set<String> names = new LinkedHashSet<>(unavoidable.getOrDefault(failure, Set.of()));
            names.removeAll(streams);
            names.addAll(after.unavoidable.getOrDefault(failure, Set.of()));
            sum.unavoidable.compute(failure, (same, old) -> names.isEmpty() ? null : names);
        }
        return sum;
    }

    /** The same, but that no delivery is due: for failures under which a plan promises only to do no harm. */
    Report withoutLoss() {
        due = 0;
        delivered = 0;
        deliveredBySwitches = 0;
        findings.removeIf(finding -> finding.kind().isLoss());
        partialLosses.clear();
        return this;
    }

    /** What the streams put on the links. */
    public LinkLoads loads() {
        return loads.get();
    }

    /** How many failures were tried. */
    public int failures() {
        return failures;
    }

    /** Deliveries whose primary path is cut while a physical path remains. */
    public long due() {
        return due;
    }

    /** The due deliveries that are made once the controller has reacted. */
    public long delivered() {
        return delivered;
    }

    /** The due deliveries that are made without the controller. */
    public long deliveredBySwitches() {
        return deliveredBySwitches;
    }

    /** Copies beyond those that are due, over all deliveries. */
    public long duplicates() {
        return duplicates;
    }

    /** Pairs of a failure and a stream with an endless loop. */
    public long loops() {
        return loops;
    }

    /** How often a packet was run through a switch under the failures: the work that it took. */
    public long hops() {
        return hops;
    }

    /** All findings; loss that ends with the controller's reaction only if the switches were to manage alone. */
    public List<Finding> findings(boolean switchesAlone) {
        return lasting(findings, switchesAlone);
    }

    /** The same for the loss of packets that are not ordinary: fragments, priority-tagged ones, those with TTL 1. */
    public List<Finding> partialLosses(boolean switchesAlone) {
        return lasting(partialLosses, switchesAlone);
    }

    /** The most bytes that the stream's packets grow by on a link, under any of the failures. */
    public int addedBytes(String stream) {
        return addedBytes.getOrDefault(stream, 0);
    }

    private static List<Finding> lasting(List<Finding> all, boolean switchesAlone) {
        return all.stream()
                .filter(f -> switchesAlone || f.kind() != Finding.Kind.LOSS_UNTIL_REACTION)
                .collect(toList());
    }

    /**
     * The failures that no plan could survive (a bridge, a cut vertex, a host's own switch), each with the names of the
     * streams of which it cuts off a receiver.
     */
    public Map<Failure, Set<String>> unavoidable() {
        return Collections.unmodifiableMap(unavoidable);
    }

    /** The counts, by their JSON keys. */
    public Map<String, Object> counts() {
        return ImmutableMap.<String, Object>builder()
                .put("failures", failures)
                .put("due", due)
                .put("delivered", delivered)
                .put("deliveredBySwitches", deliveredBySwitches)
                .put("duplicates", duplicates)
                .put("loops", loops)
                .build();
    }

    @Override
    public String toString() {
        return counts().toString();
    }
}
