package org.backstop.recovery.compile;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Switch;
import org.backstop.recovery.plan.Backup;
import org.backstop.recovery.plan.Tree;

/**
 * BASIC (sections 1.2.5 and 1.3.3): a rule per group and switch, and for the backup of each failure a rule with its own
 * id wherever it differs from the primary. The paper leaves the id out on switches outside the primary, where two
 * backups of a group then collide; here every backup rule has it.
 */
final class Basic implements TreeRules {
    private final Group group;
    private final Tree primaryTree;
    private final long tag;
    private final List<Step> primary;

    Basic(Group group, Tree tree) {
        this.group = group;
        this.primaryTree = tree;
        this.tag = Edges.ownTag(group, tree);
        List<Step> steps = Edges.of(group, tree, tag, Hop.plain(tree.children(tree.root())));
        for (Arc arc : tree.arcs()) {
            List<Arc> children = tree.children(arc.dst());
            if (!children.isEmpty()) {
                steps.add(Step.onTag(arc.dst(), tag, Hop.plain(children)));
            }
        }
        this.primary = ImmutableList.copyOf(steps);
    }

    @Override
    public List<Step> primary() {
        return primary;
    }

    @Override
    public boolean reusesPrimary(Tree backup, Switch at) {
        return backup.children(at).equals(primaryTree.children(at));
    }

    @Override
    public BackupRules backup(Backup backup) {
        Tree tree = backup.tree();
        Map<Switch, List<Hop>> changes = new LinkedHashMap<>();
        backup.changed().forEach(at -> changes.put(at, Hop.plain(tree.children(at))));
        changes.remove(tree.root());
        Key key = new Key("backup").add(tag);
        backup.cause().forEach(cable -> key.add(cable.key()));
        changes.forEach(key::addHops);
        long id = key.value();
        List<Step> steps = new ArrayList<>();
        changes.forEach((at, hops) -> steps.add(Step.onLabel(at, id, hops)));
        return new BackupRules(Step.entry(group, tag, id, Hop.plain(tree.children(tree.root()))), steps);
    }
}
