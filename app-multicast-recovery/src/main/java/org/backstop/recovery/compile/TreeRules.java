package org.backstop.recovery.compile;

import java.util.List;

import org.backstop.recovery.plan.Backup;
import org.backstop.recovery.plan.Tree;

/** The rules of one group's primary tree, and the way to those of its backups. Immutable. */
public interface TreeRules {
    /** The two ways of writing them. */
    enum Forwarding {
        BASIC,
        MERGER;

        /** The rules of a group's tree. */
        public TreeRules of(Group group, Tree primary) {
            return this == BASIC ? new Basic(group, primary) : new Merger(group, primary);
        }
    }

    /** The entry, the forwarding rules and the deliveries. */
    List<Step> primary();

    /** At most one rule for each switch at which the backup's outgoing arcs differ from the primary's. */
    BackupRules backup(Backup backup);
}
