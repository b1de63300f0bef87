package org.backstop.recovery.compile;

import java.util.List;
import org.backstop.core.net.Switch;
import org.backstop.recovery.plan.Backup;
import org.backstop.recovery.plan.Tree;

/** The rules of one group's primary tree, and the way to those of its backups. Immutable. */
public interface TreeRules {
    /** The two ways of writing them. */
    enum Forwarding {
        BASIC,
        MERGER;

        /**
         * The rules of a group's tree.
         *
         * @param preinstalled whether the backups are to stand in the switches. MERGER then shares no rules between
         *     primaries that differ: their tags would tie more backup rules to one group than they save.
         */
        public TreeRules of(Group group, Tree primary, boolean preinstalled) {
            if (this == BASIC) {
                return new Basic(group, primary);
            }
            return preinstalled ? Trunk.of(group, primary).rules(group, primary) : new Merger(group, primary);
        }
    }

    /** The entry, the forwarding rules and the deliveries. */
    List<Step> primary();

    /** At most one rule for each switch at which the backup's outgoing arcs differ from the primary's. */
    BackupRules backup(Backup backup);

    /** Whether a backup's packets pass the primary's rule at a switch of both trees other than the root. */
    boolean reusesPrimary(Tree backup, Switch at);
}
