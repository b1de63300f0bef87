package org.backstop.recovery;

import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static java.util.stream.Collectors.toList;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.edge.Transport;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Switch;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.scheme.Problem;
import org.backstop.core.scheme.TransportScheme;
import org.backstop.core.settings.Settings;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.recovery.compile.BackupRules;
import org.backstop.recovery.compile.RuleWriter;
import org.backstop.recovery.plan.Backup;

/**
 * Multicast over one tree per group, which the controller replaces with a prepared backup when a link or switch fails.
 */
public class RecoveryScheme implements TransportScheme<RecoveryPlan> {
    /** The name in the traffic document. */
    public static final String NAME = "multicast-recovery";

    private static final Settings DEFAULTS = Settings.declaredBy(RecoveryComponent.class);

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public StreamKind kind() {
        return StreamKind.GROUP;
    }

    @Override
    public int slot() {
        return 1;
    }

    @Override
    public Settings defaults() {
        return DEFAULTS;
    }

    @Override
    public RecoveryPlan plan(Problem problem, Optional<RecoveryPlan> previous) {
        return new Planner(problem, previous).plan();
    }

    @Override
    public List<Stream> streams(RecoveryPlan plan) {
        return plan.groups().stream().map(group -> group.group().stream()).collect(toList());
    }

    /** Programs built against release 1.0.0 link to this very signature. */
    @Override
    public void compile(RecoveryPlan plan, ProgramBuilder program) {
        TransportScheme.super.compile(plan, program);
    }

    @Override
    public void compile(RecoveryPlan plan, Transport transport) {
        RuleWriter writer = new RuleWriter(transport);
        List<Switch> used = plan.switchesInUse();
        transport.sharedPart("pipeline", used, () -> used.forEach(writer::writePipeline));
        for (Stream stream : transport.streams()) {
            GroupPlan group = plan.find(stream.name()).orElseThrow();
            Map<Backup, BackupRules> ready = plan.tables().preinstalled(group);
            transport.part(stream, List.of(group, ready), () -> {
                group.rules().primary().forEach(writer::write);
                ready.values().forEach(backup -> backup.steps().forEach(writer::write));
            });
        }
    }

    /** Programs built against release 1.0.0 link to this very signature. */
    @Override
    public void react(RecoveryPlan plan, Failure failure, ProgramBuilder patch) {
        TransportScheme.super.react(plan, failure, patch);
    }

    @Override
    public void react(RecoveryPlan plan, Failure failure, Transport patch) {
        RuleWriter writer = new RuleWriter(patch);
        // Core may hand over cables of a later snapshot, whose indexes need not be the plan's.
        Set<Cable> failed = failure.cables().stream()
                .flatMap(cable -> plan.network().findCable(cable.key()).stream())
                .collect(toImmutableSet());
        // The rules of groups that this patch does not carry are for another encapsulation, or are not being verified.
        boolean borrowing = patch.streams().size() == plan.groups().size();
        for (Stream stream : patch.streams()) {
            GroupPlan group = plan.find(stream.name()).orElseThrow();
            group.trees().backupFor(failed).ifPresent(backup -> plan.stepsToActivate(group, backup, borrowing)
                    .forEach(writer::write));
        }
    }
}
