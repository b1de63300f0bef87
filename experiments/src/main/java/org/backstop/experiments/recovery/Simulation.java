package org.backstop.experiments.recovery;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;
import org.backstop.core.traffic.Stream;
import org.backstop.recovery.compile.Group;
import org.backstop.recovery.compile.TreeRules.Forwarding;
import org.backstop.recovery.plan.Bunchy;
import org.backstop.recovery.plan.GroupTrees;
import org.backstop.recovery.plan.SteinerProblem;
import org.backstop.recovery.plan.Tree;

/**
 * One run of section 1.5.2: one network and one list of groups, measured after each group. Where the paper fails one
 * random link, the rules are counted for all.
 */
final class Simulation {
    /** The shape of the trees. */
    final Means trees = new Means();
    /** The rules with one group, with two, and so on. */
    final List<Means> rules = new ArrayList<>();

    private final Network network;

    Simulation(Network network, List<Stream> streams, Bunchy bunchy, long seed) {
        this.network = network;
        int size = network.switches().size();
        Random random = new Random(seed);
        FailureCosts basic = new FailureCosts("basic", size);
        FailureCosts reactiveMerger = new FailureCosts("merger", size);
        FailureCosts proactiveMerger = new FailureCosts("merger", size);
        FailureCosts bound = new FailureCosts("bound", size);
        for (Group group : Group.of(streams, host -> false)) {
            SteinerProblem problem = SteinerProblem.of(network, group.stream());
            GroupTrees planned = GroupTrees.of(problem, bunchy);
            Tree primary = planned.primary();
            basic.add(GroupRules.of(Forwarding.BASIC.of(group, primary, true), planned));
            reactiveMerger.add(GroupRules.of(Forwarding.MERGER.of(group, primary, false), planned));
            proactiveMerger.add(GroupRules.of(Forwarding.MERGER.of(group, primary, true), planned));
            bound.add(GroupRules.lowerBound(group, planned));
            Means counts = new Means();
            List.of(basic, reactiveMerger, bound).forEach(costs -> costs.measureReactive(counts));
            List.of(basic, proactiveMerger, bound).forEach(costs -> costs.measureProactive(counts));
            rules.add(counts);

            List<Cable> links = new ArrayList<>(planned.linkBackups().keySet());
            if (!links.isEmpty()) {
                Cable failed = links.get(random.nextInt(links.size()));
                Tree scratch = bunchy.algorithm().solve(problem.without(Set.of(failed)));
                compare(
                        group.stream(),
                        primary,
                        planned.linkBackups().get(failed).tree(),
                        scratch,
                        failed);
            }
        }
    }

    private void compare(Stream stream, Tree primary, Tree backup, Tree scratch, Cable failed) {
        ShortestPaths direct = ShortestPaths.from(network.without(Failure.of(failed)), primary.root(), arc -> 1);
        for (Endpoint receiver : stream.receivers()) {
            Switch at = receiver.attachment();
            if (backup.parent(at) != null) {
                trees.add("primaryHops", primary.distance(at, arc -> 1));
                trees.add("backupHops", backup.distance(at, arc -> 1));
                trees.add("stretch", backup.distance(at, arc -> 1) / direct.distance(at));
            }
        }
        trees.add("cost", backup.cost() / scratch.cost());
        reuse("backup", primary, backup);
        reuse("scratch", primary, scratch);
    }

    private void reuse(String name, Tree primary, Tree other) {
        primary.arcs().forEach(arc -> trees.add("links " + name, other.contains(arc) ? 100 : 0));
        for (Switch at : network.switches()) {
            if (other.contains(at)) {
                boolean same = primary.contains(at) && primary.children(at).equals(other.children(at));
                trees.add("switches " + name, same ? 100 : 0);
            }
        }
    }
}
