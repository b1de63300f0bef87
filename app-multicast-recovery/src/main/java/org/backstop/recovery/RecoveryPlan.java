package org.backstop.recovery;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.edge.Treatment;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Network;
import org.backstop.core.net.Risks;
import org.backstop.core.net.Switch;
import org.backstop.core.scheme.Gap;
import org.backstop.core.scheme.Plan;
import org.backstop.core.scheme.Problem;
import org.backstop.core.settings.Settings;
import org.backstop.core.text.Table;
import org.backstop.core.traffic.Stream;
import org.backstop.recovery.compile.BackupRules;
import org.backstop.recovery.compile.Step;
import org.backstop.recovery.plan.Backup;

/** Every group's trees, and which of their rules stand in the switches. */
public final class RecoveryPlan implements Plan {
    private final Problem problem;
    private final Options options;
    private final Map<String, GroupPlan> groups;
    private final Tables tables;

    RecoveryPlan(Problem problem, Options options, Map<String, GroupPlan> groups, Tables tables) {
        this.problem = problem;
        this.options = options;
        this.groups = groups;
        this.tables = tables;
    }

    public Network network() {
        return problem.network();
    }

    Settings settings() {
        return problem.settings();
    }

    Risks risks() {
        return problem.risks();
    }

    Options options() {
        return options;
    }

    Tables tables() {
        return tables;
    }

    /** In the order of their declaration. */
    public Collection<GroupPlan> groups() {
        return Collections.unmodifiableCollection(groups.values());
    }

    /** The plan for the stream of that name. */
    public Optional<GroupPlan> find(String name) {
        return Optional.ofNullable(groups.get(name));
    }

    /** The switches that marked packets may enter. One without cables may have failed, and is left alone. */
    public List<Switch> switchesInUse() {
        return network().switches().stream()
                .filter(at -> !groups.isEmpty() && !network().cablesAt(at).isEmpty())
                .collect(toList());
    }

    /**
     * The rules to send when a group changes to a backup: those that the switches lack, and last the one at the root.
     */
    public List<Step> stepsToActivate(GroupPlan group, Backup backup) {
        return stepsToActivate(group, backup, true);
    }

    /** The flag says whether it may count on rules that stand in the switches for other backups. */
    List<Step> stepsToActivate(GroupPlan group, Backup backup, boolean borrowing) {
        Optional<BackupRules> ready = tables.preinstalled(group, backup);
        if (ready.isPresent()) {
            return List.of(ready.get().activation());
        }
        BackupRules rules = group.rules().backup(backup);
        List<Step> steps = new ArrayList<>(rules.steps());
        steps.removeIf(step -> borrowing && tables.contains(step));
        steps.add(rules.activation());
        return steps;
    }

    /** Whether a backup's rules are kept in the switches. */
    public boolean isPreinstalled(GroupPlan group, Backup backup) {
        return tables.preinstalled(group, backup).isPresent();
    }

    /** The rules that stand in the switches, the pipeline's aside. */
    public Set<Step> steps() {
        return tables.steps();
    }

    /** The rules on each switch, beside the budget. */
    public Table ruleTable() {
        Table table = new Table("switch", "primary", "backup", "total", "budget", "free");
        boolean limited = options.ruleBudget < Integer.MAX_VALUE;
        for (Switch at : switchesInUse()) {
            int total = tables.load(at);
            int primary = tables.primaryLoad(at);
            table.add(
                    at,
                    primary,
                    total - primary,
                    total,
                    limited ? options.ruleBudget : null,
                    limited ? options.ruleBudget - total : null);
        }
        return table;
    }

    @Override
    public boolean recoversInSwitches() {
        return false;
    }

    @Override
    public Map<String, Object> summary() {
        int backups = 0;
        int ready = 0;
        int fromScratch = 0;
        for (GroupPlan group : groups.values()) {
            for (Backup backup : backupsOf(group)) {
                backups++;
                ready += isPreinstalled(group, backup) ? 1 : 0;
                fromScratch += backup.isFromScratch() ? 1 : 0;
            }
        }
        return ImmutableMap.<String, Object>builder()
                .put(
                        "treeCost",
                        groups.values().stream()
                                .mapToDouble(group -> group.trees().primary().cost())
                                .sum())
                .put("backupTrees", backups)
                .put("backupTreesPreinstalled", ready)
                .put("backupTreesFromScratch", fromScratch)
                .put("primaryRules", tables.primaryRules())
                .put("preinstalledRules", tables.backupRules())
                .put(
                        "mostRulesOnASwitch",
                        switchesInUse().stream().mapToInt(tables::load).max().orElse(0))
                .build();
    }

    private static Iterable<Backup> backupsOf(GroupPlan group) {
        return ImmutableSet.copyOf(Iterables.concat(
                group.trees().linkBackups().values(),
                group.trees().switchBackups().values(),
                group.trees().riskBackups().values()));
    }

    @Override
    public Set<Arc> backups(Stream stream) {
        Set<Arc> arcs = new LinkedHashSet<>();
        find(stream.name()).ifPresent(group -> backupsOf(group).forEach(backup -> arcs.addAll(backup.newArcs())));
        return arcs;
    }

    @Override
    public List<Gap> gaps() {
        List<Switch> overfull = switchesInUse().stream()
                .filter(at -> tables.primaryLoad(at) > options.ruleBudget)
                .collect(toList());
        List<Gap> gaps = new ArrayList<>();
        for (GroupPlan group : groups.values()) {
            gaps.addAll(group.delayGaps());
            overfull.stream()
                    .filter(group.trees().primary()::contains)
                    .findFirst()
                    .ifPresent(at -> gaps.add(Gap.degraded(
                            group.group().stream(),
                            "the primary trees alone need " + tables.primaryLoad(at) + " rules on " + at
                                    + ", over the ruleBudget of " + options.ruleBudget
                                    + "; raise it or remove groups")));
        }
        return gaps;
    }

    @Override
    public List<String> notes() {
        List<String> notes = new ArrayList<>();
        long reactive = groups.values().stream()
                .mapToLong(group -> group.trees().linkBackups().values().stream()
                        .filter(backup -> !isPreinstalled(group, backup))
                        .count())
                .sum();
        if (reactive > 0 && options.installation == Options.Installation.PROACTIVE) {
            String setting = tables.backupRules() >= options.preinstallLimit ? "preinstallLimit" : "ruleBudget";
            notes.add("the backup trees for " + reactive + " tree links do not fit the " + setting
                    + ", and are installed when their link fails");
        }
        long unknown = network().arcs().stream()
                .filter(arc -> arc.traits().latencyMs() == 0)
                .map(Arc::cable)
                .distinct()
                .count();
        if (unknown > 0
                && problem.streams().stream()
                        .anyMatch(stream -> stream.spec().maxDelayMs().isPresent())) {
            notes.add(unknown + " links have no latency, and count as 0 ms towards maxDelayMs; set their latency");
        }
        problem.streams().stream()
                .flatMap(stream -> stream.receivers().stream()
                        .filter(host -> options.expectsUnicast(host) && !Treatment.canReaddress(stream, host)))
                .distinct()
                .forEach(host ->
                        notes.add(host + " gets multicast where its addresses are not known or the group is not IPv4"));
        return notes;
    }
}
