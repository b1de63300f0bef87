package org.backstop.detour.plan;

/** Backup paths for the faults of one demand, with what they cost and what no other paths can undercut. */
final class Choice {
    final int[][] backups;
    final double cost;
    final double bound;

    Choice(int[][] backups, double cost, double bound) {
        this.backups = backups;
        this.cost = cost;
        this.bound = bound;
    }
}
