package org.backstop.recovery.plan;

import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;

/** One group's primary tree, with a backup for each of its links and of its switches. Immutable. */
public final class GroupTrees {
    private final SteinerProblem problem;
    private final Bunchy bunchy;
    private final Tree primary;
    private final double bestKnown;
    private final Map<Cable, Backup> byLink = new LinkedHashMap<>();
    private final Map<Switch, Backup> bySwitch = new LinkedHashMap<>();

    /**
     * Computes the backups.
     *
     * @param older the trees of the same primary before the {@code lost} cables failed, or null
     */
    private GroupTrees(
            SteinerProblem problem, Bunchy bunchy, Tree primary, double bestKnown, GroupTrees older, Set<Cable> lost) {
        this.problem = problem;
        this.bunchy = bunchy;
        this.primary = primary;
        this.bestKnown = bestKnown;
        BiFunction<Backup, Set<Cable>, Optional<Backup>> renew = (old, failed) ->
                older != null && (old == null || old.avoids(lost)) ? Optional.ofNullable(old) : compute(failed);
        for (Arc arc : primary.arcs()) {
            Cable cable = arc.cable();
            renew.apply(older == null ? null : older.byLink.get(cable), Set.of(cable))
                    .ifPresent(backup -> byLink.put(cable, backup));
            Switch at = arc.dst();
            if (!primary.children(at).isEmpty()) {
                renew.apply(
                                older == null ? null : older.bySwitch.get(at),
                                problem.network().cablesAt(at))
                        .ifPresent(backup -> bySwitch.put(at, backup));
            }
        }
    }

    /** Plans a group from scratch. */
    public static GroupTrees of(SteinerProblem problem, Bunchy bunchy) {
        Tree primary = bunchy.algorithm().solve(problem);
        return new GroupTrees(problem, bunchy, primary, primary.cost(), null, Set.of());
    }

    /**
     * The successor on a network that differs only by lost cables. The backup that the failure activated becomes the
     * primary; if the primary stands, so do the backups that avoid the cables.
     */
    public GroupTrees afterLoss(SteinerProblem left, Set<Cable> lost) {
        if (lost.stream().noneMatch(primary::uses)) {
            return new GroupTrees(left, bunchy, primary, bestKnown, this, lost);
        }
        Tree active = under(lost);
        double best =
                Math.min(active.cost(), bunchy.algorithm().solveQuickly(left).cost());
        return new GroupTrees(left, bunchy, active, best, null, Set.of());
    }

    /** The successor after any other change, such as a repair. The tree in use stays unless a new one is better. */
    public GroupTrees afterChange(SteinerProblem changed, Set<Cable> lost) {
        Tree fresh = bunchy.algorithm().solve(changed);
        Tree chosen = carriedOver(under(lost), changed)
                .filter(kept -> kept.cost() <= fresh.cost()
                        && changed.terminals().stream().allMatch(at -> kept.contains(at) == fresh.contains(at))
                        && new DelayBound(changed).holds(kept))
                .orElse(fresh);
        return new GroupTrees(changed, bunchy, chosen, chosen.cost(), null, Set.of());
    }

    private Tree under(Set<Cable> lost) {
        return backupFor(lost).map(Backup::tree).orElseGet(() -> {
            Forest rest = Forest.of(problem.without(lost), primary);
            return rest.reconnect(rest::addedCost).toTree();
        });
    }

    private static Optional<Tree> carriedOver(Tree tree, SteinerProblem changed) {
        Network network = changed.network();
        Arc[] parents = new Arc[network.switches().size()];
        for (Arc old : tree.arcs()) {
            List<Arc> both =
                    network.findCable(old.cable().key()).map(Cable::arcs).orElse(List.of());
            if (!both.contains(old)) {
                return Optional.empty();
            }
            Arc arc = both.get(both.indexOf(old));
            parents[arc.dst().index()] = arc;
        }
        return Optional.of(new Tree(network, changed.root(), parents));
    }

    public Tree primary() {
        return primary;
    }

    /** The terminals that no path reaches within the delay budget. */
    public List<Switch> late() {
        return new DelayBound(problem).late(primary);
    }

    /** The backup for each link of the primary, from the root down. A bridge has none. */
    public Map<Cable, Backup> linkBackups() {
        return Collections.unmodifiableMap(byLink);
    }

    /** The backup for each switch of the primary that can be bypassed. */
    public Map<Switch, Backup> switchBackups() {
        return Collections.unmodifiableMap(bySwitch);
    }

    /**
     * The tree to change to when cables of this plan's network have failed; empty if staying on the primary is as good.
     * For one link or one switch it is looked up. Otherwise a prepared backup is taken if one fits, and else the
     * primary is repaired on the spot.
     */
    public Optional<Backup> backupFor(Set<Cable> failed) {
        List<Cable> hit = failed.stream()
                .filter(primary::uses)
                .sorted(Comparator.comparing(Cable::key))
                .collect(toList());
        if (hit.isEmpty() || failed.size() == 1) {
            return hit.stream().findFirst().map(byLink::get);
        }
        List<Switch> ends = List.of(hit.get(0).a(), hit.get(0).b());
        for (Switch end : ends) {
            if (problem.network().cablesAt(end).equals(failed)) {
                return Optional.ofNullable(bySwitch.get(end));
            }
        }
        List<Backup> prepared = hit.stream().map(byLink::get).collect(toCollection(ArrayList::new));
        // A switch fails link by link. Its backup will do early, unless it gives up a terminal that may still be
        // served.
        ends.stream().map(bySwitch::get).filter(this::servesAll).forEach(prepared::add);
        return prepared.stream()
                .filter(backup -> backup != null && backup.avoids(failed))
                .findFirst()
                .or(() -> compute(failed));
    }

    private boolean servesAll(Backup backup) {
        return backup != null
                && problem.terminals().stream().filter(primary::contains).allMatch(backup.tree()::contains);
    }

    private Optional<Backup> compute(Set<Cable> failed) {
        return bunchy.backup(problem, primary, failed, bestKnown);
    }
}
