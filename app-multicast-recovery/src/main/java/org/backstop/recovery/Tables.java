package org.backstop.recovery;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.net.Switch;
import org.backstop.recovery.compile.BackupRules;
import org.backstop.recovery.compile.RuleMap;
import org.backstop.recovery.compile.RuleWriter;
import org.backstop.recovery.compile.Step;
import org.backstop.recovery.plan.Backup;

/**
 * Decides which rules stand in the switches before a failure: all primaries, then under PROACTIVE the backups for
 * links, risks and switches, as far as the budgets allow. A backup goes in whole or not at all. Immutable once
 * made.
 */
final class Tables {
    private final Options options;
    private final RuleMap primaries;
    /** The primaries and the pre-installed backups. */
    private final RuleMap all;

    private final Map<GroupPlan, Map<Backup, BackupRules>> preinstalled = new LinkedHashMap<>();

    /**
     * Fills the tables.
     *
     * @param inherited tables under the same settings on the same network; only the groups that differ then cost time
     */
    Tables(Options options, Collection<GroupPlan> groups, Optional<Tables> inherited) {
        this.options = options;
        this.primaries = inherited.map(old -> new RuleMap(old.primaries)).orElseGet(RuleMap::new);
        this.all = inherited.map(old -> new RuleMap(old.all)).orElseGet(RuleMap::new);
        inherited.ifPresent(old -> preinstalled.putAll(old.preinstalled));

        Set<GroupPlan> gone =
                Sets.difference(preinstalled.keySet(), new HashSet<>(groups)).immutableCopy();
        List<GroupPlan> added = groups.stream()
                .filter(group -> !preinstalled.containsKey(group))
                .collect(toList());
        gone.forEach(this::remove);
        added.forEach(this::add);
        boolean crowded = added.stream()
                .flatMap(group -> group.rules().primary().stream())
                .anyMatch(step -> load(step.at()) > options.ruleBudget);
        if (crowded) {
            groups.forEach(this::evictBackups);
        }
        if (options.installation == Options.Installation.PROACTIVE) {
            // A group that was edited gets its room back before the others may take it.
            Collection<GroupPlan> waiting =
                    crowded || !gone.isEmpty() ? ImmutableSet.copyOf(Iterables.concat(added, groups)) : added;
            waiting.forEach(group -> admit(group, group.trees().linkBackups().values()));
            waiting.forEach(group -> admit(group, group.trees().riskBackups().values()));
            if (options.preinstallForSwitches) {
                waiting.forEach(
                        group -> admit(group, group.trees().switchBackups().values()));
            }
        }
    }

    private void add(GroupPlan group) {
        primaries.retain(group.rules().primary());
        all.retain(group.rules().primary());
        preinstalled.put(group, Map.of());
    }

    private void remove(GroupPlan group) {
        evictBackups(group);
        primaries.release(group.rules().primary());
        all.release(group.rules().primary());
        preinstalled.remove(group);
    }

    private void evictBackups(GroupPlan group) {
        preinstalled.put(group, Map.of()).values().forEach(rules -> all.release(rules.steps()));
    }

    private void admit(GroupPlan group, Collection<Backup> backups) {
        Map<Backup, BackupRules> before = preinstalled.get(group);
        Map<Backup, BackupRules> admitted = new LinkedHashMap<>();
        for (Backup backup : backups) {
            if (backupRules() < options.preinstallLimit
                    && !before.containsKey(backup)
                    && !admitted.containsKey(backup)) {
                BackupRules rules = group.rules().backup(backup);
                if (fits(rules.steps())) {
                    all.retain(rules.steps());
                    admitted.put(backup, rules);
                }
            }
        }
        // The old map may still belong to the previous plan.
        if (!admitted.isEmpty()) {
            preinstalled.put(
                    group,
                    ImmutableMap.<Backup, BackupRules>builder()
                            .putAll(before)
                            .putAll(admitted)
                            .build());
        }
    }

    /** A backup has at most one rule on a switch. The last one in may overstep the limit for the whole network. */
    private boolean fits(List<Step> steps) {
        return steps.stream().allMatch(step -> all.contains(step) || load(step.at()) < options.ruleBudget);
    }

    Set<Step> steps() {
        return all.steps();
    }

    boolean contains(Step step) {
        return all.contains(step);
    }

    /** The rules of a backup that stands in the switches. */
    Optional<BackupRules> preinstalled(GroupPlan group, Backup backup) {
        return Optional.ofNullable(preinstalled.get(group).get(backup));
    }

    /** All of a group's backups that stand in the switches. */
    Map<Backup, BackupRules> preinstalled(GroupPlan group) {
        return preinstalled.get(group);
    }

    /** All rules on a switch. */
    int load(Switch at) {
        return all.load(at) + RuleWriter.PIPELINE_RULES;
    }

    /** The rules on a switch that no backup can give way for. */
    int primaryLoad(Switch at) {
        return primaries.load(at) + RuleWriter.PIPELINE_RULES;
    }

    int primaryRules() {
        return primaries.size();
    }

    /** The rules that only backups use. */
    int backupRules() {
        return all.size() - primaries.size();
    }
}
