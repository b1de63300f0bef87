package org.backstop.recovery.plan;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.BitSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Switch;

/**
 * BUNCHY (section 1.3.2.2): a backup tree that needs few new rules, because the primary's arcs are free and all others
 * cost 1. It may cost at most alpha times a tree computed from scratch; if it does not, that tree is the backup.
 *
 * <p>A failure does not make the best tree cheaper. So a backup within alpha of the best tree known before the failure
 * is taken without computing another, which on large networks is nearly always.
 */
public final class Bunchy {
    private static final double TOLERANCE = 1e-9;

    private final SteinerAlgorithm algorithm;
    private final double alpha;

    /** Alpha is at least 1. */
    public Bunchy(SteinerAlgorithm algorithm, double alpha) {
        checkArgument(alpha >= 1, "alpha %s", alpha);
        this.algorithm = algorithm;
        this.alpha = alpha;
    }

    public SteinerAlgorithm algorithm() {
        return algorithm;
    }

    /**
     * The backup for a failure; empty if no terminal behind the failure can be reached, as then there is nothing to
     * gain.
     *
     * @param bestKnown the cost of the cheapest tree known for the problem without the failure
     */
    Optional<Backup> backup(SteinerProblem problem, Tree primary, Set<Cable> failed, double bestKnown) {
        SteinerProblem damaged = problem.without(failed);
        DelayBound bound = new DelayBound(damaged);
        Tree fresh = null;
        for (Supplier<Tree> attempt : algorithm.recycle(damaged, primary)) {
            Tree tree = attempt.get();
            Backup backup = new Backup(primary, failed, tree, false, bound.late(tree));
            if (backup.newArcs().isEmpty()) {
                return Optional.empty();
            }
            if (isWithin(tree, bestKnown - costOfLost(damaged, primary, tree))) {
                return Optional.of(backup);
            }
            fresh = fresh == null ? algorithm.solveQuickly(damaged) : fresh;
            if (isWithin(tree, fresh.cost())) {
                return Optional.of(backup);
            }
        }
        return Optional.of(new Backup(primary, failed, fresh, true, bound.late(fresh)));
    }

    /**
     * Whether a primary may stay although there is a better one. It gets half of alpha's slack, and its backups the
     * rest.
     */
    boolean isGoodEnough(Tree primary, Tree best) {
        return primary.cost() <= (1 + alpha) / 2 * best.cost() * (1 + TOLERANCE);
    }

    private boolean isWithin(Tree tree, double reference) {
        return tree.cost() <= alpha * reference * (1 + TOLERANCE);
    }

    /** What the primary spends on terminals that the backup cannot reach. */
    private static double costOfLost(SteinerProblem problem, Tree primary, Tree backup) {
        BitSet kept = new BitSet();
        double lost = primary.cost();
        for (Switch terminal : problem.terminals()) {
            Arc arc = backup.contains(terminal) ? primary.parent(terminal) : null;
            for (; arc != null && !kept.get(arc.index()); arc = primary.parent(arc.src())) {
                kept.set(arc.index());
                lost -= arc.metric();
            }
        }
        return lost;
    }
}
