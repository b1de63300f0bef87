package org.backstop.recovery.cli;

import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Lookup;
import org.backstop.core.net.Network;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.text.Table;
import org.backstop.core.traffic.Stream;
import org.backstop.recovery.GroupPlan;
import org.backstop.recovery.RecoveryPlan;
import org.backstop.recovery.plan.Backup;
import org.backstop.recovery.plan.Tree;

/** What the commands show of one group, as tables. */
final class Views {
    private final RecoveryPlan plan;
    private final GroupPlan group;

    /** The stream must be one of the plan's. */
    Views(RecoveryPlan plan, Stream stream) {
        this.plan = plan;
        this.group = plan.find(stream.name()).orElseThrow();
    }

    Table primary() {
        return links(group.trees().primary()).without("new");
    }

    /** A row for each link of the primary, and each switch and risk that has a backup. */
    Table backups() {
        Table table = new Table("failure", "cost", "newLinks", "fromScratch", "installation", "rulesToSend");
        for (Arc arc : group.trees().primary().arcs()) {
            Backup backup = group.trees().linkBackups().get(arc.cable());
            if (backup == null) {
                table.add("link " + arc.cable(), null, null, null, "no other path", null);
            } else {
                describe("link " + arc.cable(), backup, table);
            }
        }
        group.trees().switchBackups().forEach((at, backup) -> describe("switch " + at, backup, table));
        group.trees().riskBackups().forEach((risk, backup) -> describe(risk.toString(), backup, table));
        return table;
    }

    private void describe(String failure, Backup backup, Table table) {
        table.add(
                failure,
                backup.tree().cost(),
                backup.newArcs().size(),
                backup.isFromScratch(),
                plan.isPreinstalled(group, backup) ? "proactive" : "reactive",
                plan.stepsToActivate(group, backup).size());
    }

    /**
     * The backup tree for the link between two ends, or with one end for a switch.
     *
     * @param other null for a switch
     * @throws BadInputException if there is none, with the reason
     */
    Table backup(String end, String other) {
        Network network = plan.network();
        // The whole network, so that a link that is down is not called unknown.
        Lookup lookup = new Lookup(network.whole());
        Failure failure = other == null
                ? Failure.of(network, lookup.switchNamed(end))
                : Failure.of(lookup.arcBetween(end, other).cable());
        String name = Names.quote(group.group().stream().name());
        if (failure.cables().stream().noneMatch(group.trees().primary()::uses)) {
            throw new BadInputException(
                    "the tree of " + name + " does not use " + failure + "; backstop-recovery-tree shows what it uses");
        }
        return links(group.trees()
                .backupFor(failure.cables())
                .orElseThrow(() -> new BadInputException(name + " has no backup for " + failure
                        + ", because no other path leads to the receivers that it cuts off"))
                .tree());
    }

    private Table links(Tree tree) {
        Table table = new Table("from", "port", "to", "metric", "delayMs", "receivers", "new");
        for (Arc arc : tree.arcs()) {
            table.add(
                    arc.src(),
                    arc.srcPort().toLong(),
                    arc.dst(),
                    arc.metric(),
                    tree.delayMs(arc.dst()),
                    group.group().receiversAt(arc.dst()),
                    !group.trees().primary().contains(arc));
        }
        return table;
    }
}
