package org.backstop.live.plan;

import java.util.List;
import java.util.Set;
import org.backstop.core.net.Arc;

/**
 * One step from the installed trees towards good ones. Each receiver keeps one of its intact ways through every step:
 * the new way might cross a link that has failed silently, and the old one is known to work.
 */
final class Migration {
    /** What a further step would be for. */
    enum Next {
        NOTHING,
        /** To keep a promise that the trees do not keep yet. */
        REPAIR,
        /** To look for cheaper trees too. */
        SAVE
    }

    final TreePair trees;
    final Next next;

    private Migration(TreePair trees, Next next) {
        this.trees = trees;
        this.next = next;
    }

    /**
     * Takes the step.
     *
     * @param intact the installed ways that still stand
     * @param installed by copy, the arcs of the installed trees, on which a broken way is mended if it can be
     * @param mayGain whether cheaper trees may have become possible
     */
    static Migration from(TreePair intact, List<Set<Arc>> installed, boolean mayGain) {
        TreeSearch search = new TreeSearch(intact.task, List.of(Set.of(), Set.of()));
        if (intact.ways(0).isEmpty() && intact.ways(1).isEmpty()) {
            return new Migration(search.fresh(), Next.NOTHING);
        }
        TreeSearch nearby = new TreeSearch(intact.task, installed);
        TreePair mended = nearby.completed(intact);
        boolean broken = mended.score().compareTo(intact.score()) < 0;
        Next unfinished = mayGain ? Next.SAVE : Next.REPAIR;
        Next finished = mayGain ? Next.SAVE : Next.NOTHING;
        if (broken || !mayGain) {
            if (mended.score().isFaultless()) {
                return new Migration(mended, finished);
            }
            TreePair untangled = nearby.untangled(mended);
            if (untangled.score().isFaultless()) {
                return broken ? new Migration(mended, unfinished) : new Migration(untangled, finished);
            }
        }
        TreePair goal = search.fresh();
        boolean behind = mended.score().compareFaults(goal.score()) > 0;
        if (broken || !(behind || mayGain)) {
            return new Migration(mended, behind ? unfinished : finished);
        }
        TreePair best = mended;
        for (int copy : Task.COPIES) {
            best = best.or(search.rerouted(mended, copy)).or(mended.withTree(copy, goal));
        }
        if (behind && best.score().compareFaults(goal.score()) > 0) {
            // Neither tree leaves room for a good other one. Red moves now, and so makes room for blue.
            return new Migration(mended.withTree(0, goal), unfinished);
        }
        return new Migration(best, best == mended ? Next.NOTHING : finished);
    }
}
