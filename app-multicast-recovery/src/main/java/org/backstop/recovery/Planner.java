package org.backstop.recovery;

import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Lists;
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
import org.backstop.recovery.plan.GroupTrees;
import org.backstop.recovery.plan.SteinerProblem;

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
        Map<String, GroupPlan> groups = new LinkedHashMap<>();
        for (Group group : Group.of(problem.streams(), options::expectsUnicast)) {
            groups.put(group.stream().name(), plan(group));
        }
        Optional<Tables> inherited = previous.filter(
                        old -> change == Change.NONE && old.settings().equals(problem.settings()))
                .map(RecoveryPlan::tables);
        return new RecoveryPlan(problem, options, groups, new Tables(options, groups.values(), inherited));
    }

    private GroupPlan plan(Group group) {
        Stream stream = group.stream();
        GroupPlan old = previous.flatMap(plan -> plan.find(stream.name()))
                .filter(plan -> needSameTree(plan.group().stream(), stream))
                .orElse(null);
        if (old != null
                && change == Change.NONE
                && old.group().equals(group)
                && previous.orElseThrow().options().sameRules(options)) {
            return old;
        }
        SteinerProblem wanted = SteinerProblem.of(problem.network(), stream);
        GroupTrees trees = old == null ? GroupTrees.of(wanted, options.bunchy()) : renew(old.trees(), wanted);
        return new GroupPlan(group, trees, options);
    }

    private GroupTrees renew(GroupTrees old, SteinerProblem wanted) {
        switch (change) {
            case NONE:
                return old;
            case CABLES_LOST:
                return old.afterLoss(wanted, lost);
            default:
                return old.afterChange(wanted, lost);
        }
    }

    private static boolean needSameTree(Stream a, Stream b) {
        return a.equals(b)
                || (a.source().attachment().equals(b.source().attachment())
                        && terminals(a).equals(terminals(b))
                        && a.spec().maxDelayMs().equals(b.spec().maxDelayMs()));
    }

    private static Set<Switch> terminals(Stream stream) {
        return stream.receivers().stream().map(Endpoint::attachment).collect(toSet());
    }
}
