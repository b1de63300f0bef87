package org.backstop.recovery.plan;

import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;

/**
 * One group's primary tree, with a backup for each of its links and switches, and for each risk that cuts it.
 * Immutable.
 */
public final class GroupTrees {
    private final SteinerProblem problem;
    private final Bunchy bunchy;
    private final Tree primary;
    private final double bestKnown;
    private final Map<Cable, Backup> byLink = new LinkedHashMap<>();
    private final Map<Switch, Backup> bySwitch = new LinkedHashMap<>();
    private final Map<Failure, Backup> byRisk = new LinkedHashMap<>();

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
        BiFunction<Backup, Supplier<Optional<Backup>>, Optional<Backup>> renew = (old, anew) ->
                older != null && (old == null || old.avoids(lost)) ? Optional.ofNullable(old) : anew.get();
        Map<Set<Cable>, Optional<Backup>> clearOfRisks = new HashMap<>();
        for (Arc arc : primary.arcs()) {
            Cable cable = arc.cable();
            renew.apply(older == null ? null : older.byLink.get(cable), () -> forLink(cable, clearOfRisks))
                    .ifPresent(backup -> byLink.put(cable, backup));
            Switch at = arc.dst();
            if (!primary.children(at).isEmpty()) {
                renew.apply(
                                older == null ? null : older.bySwitch.get(at),
                                () -> compute(problem.network().cablesAt(at)))
                        .ifPresent(backup -> bySwitch.put(at, backup));
            }
        }
        problem.risks().all().forEach(risk -> backupFor(risk.cables()).ifPresent(backup -> byRisk.put(risk, backup)));
    }

    /**
     * The links of a duct are reported one by one. So the backup for the first keeps clear of all that may fail with
     * it, unless that would leave a terminal out, or make it late.
     */
    private Optional<Backup> forLink(Cable cable, Map<Set<Cable>, Optional<Backup>> clearOfRisks) {
        Set<Cable> together = problem.risks().failingWith(cable);
        Optional<Backup> clear =
                together.size() == 1 ? Optional.empty() : clearOfRisks.computeIfAbsent(together, this::compute);
        return clear.filter(backup -> servesAll(backup) && backup.late().isEmpty())
                .or(() -> compute(Set.of(cable)));
    }

    /** Plans a group from scratch. */
    public static GroupTrees of(SteinerProblem problem, Bunchy bunchy) {
        Tree primary = bunchy.algorithm().solve(problem);
        return new GroupTrees(problem, bunchy, primary, primary.cost(), null, Set.of());
    }

    /**
     * The successor on a network that differs only by lost cables, if by any, or by its risks. The backup that the
     * failure activated becomes the primary; if the primary stands, so do the backups that avoid the cables.
     */
    public GroupTrees afterLoss(SteinerProblem left, Set<Cable> lost) {
        if (lost.stream().noneMatch(primary::uses)) {
            boolean sameRisks = problem.risks().in(left.network()).equals(left.risks());
            return sameRisks && lost.isEmpty()
                    ? this
                    : new GroupTrees(
                            left, bunchy, primary.in(left.network()), bestKnown, sameRisks ? this : null, lost);
        }
        Tree active = under(lost).in(left.network());
        double best =
                Math.min(active.cost(), bunchy.algorithm().solveQuickly(left).cost());
        return new GroupTrees(left, bunchy, active, best, null, Set.of());
    }

    /** The successor for other terminals. The tree grows or loses branches, unless a new one is clearly cheaper. */
    public GroupTrees afterJoinOrLeave(SteinerProblem changed) {
        Forest forest = Forest.of(changed, primary);
        changed.terminals().forEach(forest::want);
        Tree grown = new DelayBound(changed)
                .enforce(forest.reconnect(forest::addedCost).toTree());
        Tree fresh = bunchy.algorithm().solve(changed);
        Tree chosen = bunchy.isGoodEnough(grown, fresh) ? grown : fresh;
        return new GroupTrees(changed, bunchy, chosen, Math.min(chosen.cost(), fresh.cost()), null, Set.of());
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
     * The backup for each risk that cuts the primary, and leaves a way to some terminal behind it. It may be a link's
     * too.
     */
    public Map<Failure, Backup> riskBackups() {
        return Collections.unmodifiableMap(byRisk);
    }

    /**
     * The tree to change to when cables of this plan's network have failed; empty if staying on the primary is as good.
     * For a link, a switch or a risk it is looked up. Otherwise a prepared backup is taken if one fits, and else the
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
        for (Map.Entry<Failure, Backup> risk : byRisk.entrySet()) {
            if (risk.getKey().cables().equals(failed)) {
                return Optional.of(risk.getValue());
            }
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
