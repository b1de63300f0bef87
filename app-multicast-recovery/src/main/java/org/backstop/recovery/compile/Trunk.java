package org.backstop.recovery.compile;

import static com.google.common.collect.ImmutableSet.toImmutableSet;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.edge.Tag;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Switch;
import org.backstop.recovery.plan.Tree;

/**
 * The tag of a primary tree, which outlives changes of that tree. It is named after the <em>base</em>, the tree for
 * which it was made, and its counter holds a version. Where the tree still leaves a switch as the base does, the rule
 * serves every version. So a failure, a join or a leave writes rules only where the tree moves, beside the old ones,
 * and the entry rule changes the version. Immutable.
 */
public final class Trunk {
    final long name;
    /** 0 while the tree is the base. */
    final int version;

    private final boolean own;
    private final Switch root;
    private final Set<Arc> base;
    private final Set<Arc> arcs;
    /** The last version in use, whose rules may still be in the switches. */
    private final int lastVersion;

    private Trunk(Group group, Tree tree, boolean own) {
        this.name = own
                ? Edges.ownTag(group, tree)
                : new Key("trunk").addArcs(tree.arcs()).value();
        this.own = own;
        this.root = tree.root();
        this.base = ImmutableSet.copyOf(tree.arcs());
        this.arcs = base;
        this.version = 0;
        this.lastVersion = 0;
    }

    private Trunk(Trunk before, Set<Arc> arcs) {
        this.name = before.name;
        this.own = before.own;
        this.root = before.root;
        this.base = before.base;
        this.arcs = arcs;
        this.version = arcs.equals(base) ? 0 : before.lastVersion % Tag.MOST_COUNT + 1;
        this.lastVersion = version == 0 ? before.lastVersion : version;
    }

    /** With that tree as its base. Groups on the same tree get the same, unless they are told apart by their tags. */
    public static Trunk of(Group group, Tree tree) {
        return new Trunk(group, tree, group.isDeliveredByTag());
    }

    /** The same under a name that no other group has. */
    public static Trunk ownOf(Group group, Tree tree) {
        return new Trunk(group, tree, true);
    }

    /**
     * The version for another tree; empty if that has so little in common with the base that it should be one itself.
     */
    public Optional<Trunk> movedTo(Group group, Tree tree) {
        Set<Arc> moved = ImmutableSet.copyOf(tree.arcs());
        Trunk next = moved.equals(arcs) ? this : new Trunk(this, moved);
        boolean fits = root.equals(tree.root()) && (own || !group.isDeliveredByTag());
        return Optional.of(next).filter(trunk -> fits && 2 * trunk.moved().size() <= base.size());
    }

    public long name() {
        return name;
    }

    /** Whether two of one name stand for the same rules. */
    public boolean agreesWith(Trunk other) {
        return version == other.version && arcs.equals(other.arcs);
    }

    /** The rules of the group's tree, for MERGER with pre-installed backups. */
    public TreeRules rules(Group group, Tree tree) {
        return new Merger(group, tree, this);
    }

    /**
     * The switches beyond the root that the tree leaves by other arcs than the base. They may be of older snapshots.
     */
    Set<Switch> moved() {
        return Sets.symmetricDifference(base, arcs).stream()
                .map(Arc::src)
                .filter(at -> !at.equals(root))
                .collect(toImmutableSet());
    }
}
