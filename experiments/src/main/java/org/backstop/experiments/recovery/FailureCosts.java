package org.backstop.experiments.recovery;

import static java.util.stream.Collectors.toCollection;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Switch;

/** Counts what a link failure costs under one way of writing rules, while groups are added one by one. */
final class FailureCosts {
    /** The time to install one rule that the paper assumes (section 1.5.2.3). */
    static final double INSTALL_MS = 7.12;

    private final String name;
    private final int switches;
    private final Multiset<Map.Entry<Switch, Object>> primaries = HashMultiset.create();
    private final Set<Map.Entry<Switch, Object>> backups = new HashSet<>();
    private final Map<Cable, List<GroupRules>> affected = new LinkedHashMap<>();

    FailureCosts(String name, int switches) {
        this.name = name;
        this.switches = switches;
    }

    void add(GroupRules group) {
        primaries.addAll(group.primary);
        group.backups.forEach((cable, rules) -> {
            backups.addAll(rules);
            affected.computeIfAbsent(cable, same -> new ArrayList<>()).add(group);
        });
    }

    /** Samples the failure of each link that has a backup, when no backup is installed beforehand. */
    void measureReactive(Means means) {
        affected.forEach((cable, groups) -> {
            Set<Map.Entry<Switch, Object>> active = new HashSet<>();
            groups.forEach(group -> active.addAll(group.backups.get(cable)));
            List<Map.Entry<Switch, Object>> sent = activations(cable, groups);
            sent.addAll(Sets.difference(active, primaries.elementSet()));
            means.add("messages " + name, sent.size());
            means.add("installMs " + name, INSTALL_MS * mostOnOneSwitch(sent));
            means.add("staleReactive " + name, (double) stale(groups, active));
        });
    }

    /** The same with all backups in the switches. */
    void measureProactive(Means means) {
        Set<Map.Entry<Switch, Object>> preinstalled =
                Sets.difference(backups, primaries.elementSet()).immutableCopy();
        means.add("preinstalled " + name, (double) preinstalled.size() / switches);
        means.add("fullest " + name, mostOnOneSwitch(preinstalled));
        affected.forEach((cable, groups) -> {
            means.add("staleProactive " + name, (double) stale(groups, backups));
            List<Map.Entry<Switch, Object>> sent = activations(cable, groups);
            if (!sent.isEmpty()) {
                means.add("messages proactive", sent.size());
                means.add("installMs proactive", INSTALL_MS * mostOnOneSwitch(sent));
            }
        });
    }

    private static List<Map.Entry<Switch, Object>> activations(Cable cable, List<GroupRules> groups) {
        return groups.stream()
                .map(group -> group.activations.get(cable))
                .filter(Objects::nonNull)
                .collect(toCollection(ArrayList::new));
    }

    /** The rules of the failed primaries that neither another primary nor an installed backup uses. */
    private long stale(List<GroupRules> failed, Set<Map.Entry<Switch, Object>> installed) {
        Multiset<Map.Entry<Switch, Object>> released = HashMultiset.create();
        failed.forEach(group -> released.addAll(group.primary));
        return released.elementSet().stream()
                .filter(rule -> released.count(rule) == primaries.count(rule) && !installed.contains(rule))
                .count();
    }

    private static int mostOnOneSwitch(Collection<Map.Entry<Switch, Object>> rules) {
        Multiset<Switch> load = HashMultiset.create();
        rules.forEach(rule -> load.add(rule.getKey()));
        return load.entrySet().stream().mapToInt(Multiset.Entry::getCount).max().orElse(0);
    }
}
