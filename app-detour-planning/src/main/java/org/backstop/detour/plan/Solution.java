package org.backstop.detour.plan;

/** What a solver found for an {@link Instance}. */
public final class Solution {
    final int[][][] backups;
    final boolean fits;
    final double bound;
    /** The solver's own value of the objective, or NaN. */
    final double objective;

    Solution(int[][][] backups, boolean fits, double objective, double bound) {
        this.backups = backups;
        this.fits = fits;
        this.objective = objective;
        this.bound = bound;
    }

    /** Backup paths by demand and fault that fit, with the objective's value and a lower bound on it. */
    public static Solution of(int[][][] backups, double objective, double bound) {
        return new Solution(backups, true, objective, bound);
    }

    /** A proof that nothing fits. */
    public static Solution infeasible() {
        return new Solution(null, false, Double.NaN, Double.POSITIVE_INFINITY);
    }
}
