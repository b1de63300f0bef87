package org.backstop.experiments.recovery;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Switch;
import org.backstop.recovery.compile.BackupRules;
import org.backstop.recovery.compile.Group;
import org.backstop.recovery.compile.Step;
import org.backstop.recovery.compile.TreeRules;
import org.backstop.recovery.plan.GroupTrees;
import org.backstop.recovery.plan.Tree;
import org.onosproject.net.PortNumber;

/** The rules that one group's trees use. A rule is a switch with anything that is equal where the rule is shared. */
final class GroupRules {
    final List<Map.Entry<Switch, Object>> primary = new ArrayList<>();
    /** By failed link, all rules of the backup: those that it shares with the primary too. */
    final Map<Cable, List<Map.Entry<Switch, Object>>> backups = new LinkedHashMap<>();
    /** By failed link, the rule at the root, which is never pre-installed. */
    final Map<Cable, Map.Entry<Switch, Object>> activations = new HashMap<>();

    private GroupRules() {}

    /** The scheme's own rules. */
    static GroupRules of(TreeRules rules, GroupTrees trees) {
        GroupRules groupRules = new GroupRules();
        List<Step> transit = rules.primary().stream().filter(Step::isTransit).collect(toList());
        transit.forEach(step -> groupRules.primary.add(rule(step)));
        trees.linkBackups().forEach((cable, backup) -> {
            Tree tree = backup.tree();
            BackupRules own = rules.backup(backup);
            List<Step> used = new ArrayList<>(own.steps());
            transit.stream()
                    .filter(step -> tree.contains(step.at()) && rules.reusesPrimary(tree, step.at()))
                    .forEach(used::add);
            groupRules.backups.put(cable, used.stream().map(GroupRules::rule).collect(toList()));
            groupRules.activations.put(cable, rule(own.activation()));
        });
        return groupRules;
    }

    /** The paper's lower bound (section 1.5.2.2): one rule per switch and set of output ports, the hosts' included. */
    static GroupRules lowerBound(Group group, GroupTrees trees) {
        GroupRules groupRules = new GroupRules();
        groupRules.primary.addAll(portSets(group, trees.primary()));
        trees.linkBackups().forEach((cable, backup) -> groupRules.backups.put(cable, portSets(group, backup.tree())));
        return groupRules;
    }

    private static List<Map.Entry<Switch, Object>> portSets(Group group, Tree tree) {
        List<Map.Entry<Switch, Object>> rules = new ArrayList<>();
        for (Switch at : Iterables.concat(List.of(tree.root()), Lists.transform(tree.arcs(), Arc::dst))) {
            Set<PortNumber> ports = new HashSet<>(Lists.transform(tree.children(at), Arc::srcPort));
            group.receiversAt(at).forEach(host -> ports.add(host.port()));
            rules.add(Map.entry(at, ports));
        }
        return rules;
    }

    private static Map.Entry<Switch, Object> rule(Step step) {
        return Map.entry(step.at(), step);
    }
}
