package org.backstop.recovery;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Switch;
import org.backstop.core.scheme.Gap;
import org.backstop.recovery.compile.Group;
import org.backstop.recovery.compile.TreeRules;
import org.backstop.recovery.compile.Trunk;
import org.backstop.recovery.plan.Backup;
import org.backstop.recovery.plan.GroupTrees;

/** All that is planned for one group, whatever the others do. A plan hands it on to its successor while it holds. */
public final class GroupPlan {
    private final Group group;
    private final GroupTrees trees;
    private final TreeRules rules;
    private final List<Gap> delayGaps = new ArrayList<>();

    /** Null unless the settings {@linkplain Options#keepsTags keep tags}. */
    private final Trunk trunk;

    GroupPlan(Group group, GroupTrees trees, Options options, Trunk trunk) {
        this.trunk = trunk;
        this.group = group;
        this.trees = trees;
        this.rules = trunk != null
                ? trunk.rules(group, trees.primary())
                : options.forwarding.of(group, trees.primary(), options.installation == Options.Installation.PROACTIVE);
        group.stream().spec().maxDelayMs().ifPresent(this::nameLateReceivers);
    }

    private void nameLateReceivers(double budgetMs) {
        Map<Switch, List<String>> failures = new HashMap<>();
        BiConsumer<String, Backup> collect =
                (failure, backup) -> backup.late().forEach(at -> failures.computeIfAbsent(at, same -> new ArrayList<>())
                        .add(failure));
        trees.linkBackups().forEach((cable, backup) -> collect.accept("link " + cable, backup));
        trees.switchBackups().forEach((at, backup) -> collect.accept("switch " + at, backup));
        trees.riskBackups().forEach((risk, backup) -> collect.accept(risk.toString(), backup));
        List<Switch> alwaysLate = trees.late();
        for (Endpoint receiver : group.stream().receivers()) {
            Switch at = receiver.attachment();
            String start = "no path reaches " + receiver + " within " + milliseconds(budgetMs);
            if (alwaysLate.contains(at)) {
                String fastest = milliseconds(trees.primary().delayMs(at));
                delayGaps.add(Gap.degraded(group.stream(), start + "; it gets the fastest, which takes " + fastest)
                        .only(List.of(receiver)));
            } else if (failures.containsKey(at)) {
                List<String> causes = failures.get(at);
                String more = causes.size() == 1 ? "" : " (or under " + (causes.size() - 1) + " more)";
                delayGaps.add(Gap.degraded(
                                group.stream(),
                                start + " under a failure of " + causes.get(0) + more + "; it then gets the fastest")
                        .only(List.of(receiver)));
            }
        }
    }

    private static String milliseconds(double value) {
        return String.format(Locale.ROOT, "%.3f", value).replaceFirst("\\.?0+$", "") + " ms";
    }

    public Group group() {
        return group;
    }

    public GroupTrees trees() {
        return trees;
    }

    public TreeRules rules() {
        return rules;
    }

    Optional<Trunk> trunk() {
        return Optional.ofNullable(trunk);
    }

    List<Gap> delayGaps() {
        return delayGaps;
    }
}
