package org.backstop.recovery;

import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Lists;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.scheme.Problem;
import org.backstop.core.traffic.Stream;
import org.backstop.recovery.compile.Group;
import org.backstop.recovery.compile.Trunk;
import org.backstop.recovery.plan.GroupTrees;
import org.backstop.recovery.plan.SteinerProblem;
import org.backstop.recovery.plan.Tree;

/** Makes one plan, keeping of the previous one whatever still holds. */
final class Planner {
    /** How the network differs from the previous plan's. */
    private enum Change {
        NONE,
        CABLES_LOST,
        OTHER
    }

    private final Problem problem;
    private final Options options;
    private final Optional<RecoveryPlan> previous;
    private final Set<Cable> lost;
    private final Change change;
    /** By name, the tags that this plan has given out. */
    private final Map<Long, Trunk> trunks = new HashMap<>();

    Planner(Problem problem, Optional<RecoveryPlan> previous) {
        this.problem = problem;
        this.options = new Options(problem.settings());
        this.previous = previous.filter(old -> old.options().sameTrees(options));
        Network now = problem.network();
        Network before = this.previous.map(RecoveryPlan::network).orElse(now);
        this.lost = before.cables().stream()
                .filter(cable -> now.findCable(cable.key()).isEmpty())
                .collect(toImmutableSet());
        // Trees print their switches, so a new name is a change too.
        if (!before.without(Failure.of(before, lost, List.of())).sameTopology(now)
                || !before.whole().sameTopology(now.whole())
                || !names(before).equals(names(now))) {
            this.change = Change.OTHER;
        } else {
            this.change = lost.isEmpty() ? Change.NONE : Change.CABLES_LOST;
        }
    }

    private static List<String> names(Network network) {
        return Lists.transform(network.switches(), Switch::name);
    }

    RecoveryPlan plan() {
        List<Group> wanted = Group.of(problem.streams(), problem.sharedTags(), options::expectsUnicast);
        Map<String, GroupPlan> groups = new LinkedHashMap<>();
        boolean same = change == Change.NONE
                && previous.filter(old ->
                                old.options().sameRules(options) && old.risks().equals(problem.risks()))
                        .isPresent();
        // The groups that stay as they are have the first claim to their tags.
        for (Group group : wanted) {
            Optional<GroupPlan> kept =
                    before(group).filter(old -> same && old.group().equals(group));
            kept.flatMap(GroupPlan::trunk).ifPresent(trunk -> trunks.put(trunk.name(), trunk));
            groups.put(group.stream().name(), kept.orElse(null));
        }
        wanted.forEach(group -> groups.computeIfAbsent(group.stream().name(), name -> plan(group)));

        Optional<Tables> inherited = previous.filter(
                        old -> change == Change.NONE && old.settings().equals(problem.settings()))
                .map(RecoveryPlan::tables);
        return new RecoveryPlan(problem, options, groups, new Tables(options, groups.values(), inherited));
    }

    private Optional<GroupPlan> before(Group group) {
        return previous.flatMap(plan -> plan.find(group.stream().name()));
    }

    private GroupPlan plan(Group group) {
        GroupTrees trees = trees(group.stream(), before(group).orElse(null));
        return new GroupPlan(group, trees, options, options.keepsTags() ? trunk(group, trees.primary()) : null);
    }

    private GroupTrees trees(Stream stream, GroupPlan old) {
        SteinerProblem wanted = SteinerProblem.of(problem.network(), stream).under(problem.risks());
        if (old == null || !sameRootAndBudget(old.group().stream(), stream)) {
            return GroupTrees.of(wanted, options.bunchy());
        }
        if (!terminals(old.group().stream()).equals(terminals(stream))) {
            return change == Change.NONE
                    ? old.trees().afterJoinOrLeave(wanted)
                    : GroupTrees.of(wanted, options.bunchy());
        }
        return change == Change.OTHER
                ? old.trees().afterChange(wanted, lost)
                : old.trees().afterLoss(wanted, lost);
    }

    /** A tag that another group has for this very tree, else the group's last one, else a new one. */
    private Trunk trunk(Group group, Tree tree) {
        Trunk fresh = Trunk.of(group, tree);
        Trunk chosen = trunks.containsKey(fresh.name()) && isFree(fresh)
                ? fresh
                : before(group)
                        .flatMap(GroupPlan::trunk)
                        .flatMap(old -> old.movedTo(group, tree))
                        .filter(this::isFree)
                        .orElseGet(() -> isFree(fresh) ? fresh : Trunk.ownOf(group, tree));
        trunks.put(chosen.name(), chosen);
        return chosen;
    }

    private boolean isFree(Trunk trunk) {
        return trunks.getOrDefault(trunk.name(), trunk).agreesWith(trunk);
    }

    private static boolean sameRootAndBudget(Stream a, Stream b) {
        return a.source().attachment().equals(b.source().attachment())
                && a.spec().maxDelayMs().equals(b.spec().maxDelayMs());
    }

    private static Set<Switch> terminals(Stream stream) {
        return stream.receivers().stream().map(Endpoint::attachment).collect(toSet());
    }
}
