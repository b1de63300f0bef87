package org.backstop.recovery.compile;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.recovery.plan.Backup;
import org.backstop.recovery.plan.Tree;

/**
 * MERGER (section 1.3.5): trees that do the same at a switch share one rule there, selected by a mark that a switch
 * before it writes. The paper shares a rule when the outgoing links agree, although the tags that it writes may lead
 * into another tree's subtree. Here a mark is named by the rule's links <em>and</em> the marks that it writes, so equal
 * names mean equal behaviour, and each group is compiled without looking at any other.
 *
 * <ul> <li>A primary has one tag, its <em>trunk</em>, but for its <em>twigs</em>: low subtrees whose switches each have
 * a tag named by all that lies below. Primaries that end in the same twig share its rules. <li>A backup's label names
 * the next changes on the way down, and passes through the primary's rules untouched. A change writes the label of the
 * changes below it. <li>Where it can, a change only <em>adds</em> links and leaves the rest to the primary's rule. That
 * even holds where the backup runs up the primary, as a switch sends no copy back out of the port that it came in by.
 * So the rules of a detour say nothing of the group, and all backups that take it share them.
 * </ul>
 *
 * <p>A tree gets at most one rule where {@link Basic} has one, so MERGER never needs more.
 */
final class Merger implements TreeRules {
    /** Higher subtrees seldom recur in another tree. */
    private static final int TWIG_HEIGHT = 2;

    private final Group group;
    private final Tree primaryTree;
    private final long trunk;
    /** That of the {@link Trunk}, if the primary has one. */
    private final int version;
    /** By switch index, the tag of the primary's rule; none at the leaves. */
    private final long[] tags;

    private final List<Step> primary;

    /** For backups that are not pre-installed: the ends of the primary are shared too. */
    Merger(Group group, Tree tree) {
        this(
                group,
                tree,
                group.isDeliveredByTag()
                        ? Edges.ownTag(group, tree)
                        : new Key("trunk with twigs").addArcs(tree.arcs()).value(),
                null);
    }

    /** For pre-installed backups: the primary has one tag, and no twigs. */
    Merger(Group group, Tree tree, Trunk versioned) {
        this(group, tree, versioned.name, versioned);
    }

    private Merger(Group group, Tree tree, long trunk, Trunk versioned) {
        List<Arc> arcs = tree.arcs();
        boolean twigs = versioned == null;
        this.group = group;
        this.primaryTree = tree;
        this.trunk = trunk;
        this.version = twigs ? Step.PLAIN : versioned.version;

        this.tags = new long
                [1 + arcs.stream().mapToInt(arc -> arc.dst().index()).max().orElse(0)];
        int[] heights = new int[tags.length];
        List<Step> steps = new ArrayList<>();
        for (Arc arc : Lists.reverse(arcs)) {
            Switch at = arc.dst();
            List<Arc> children = tree.children(at);
            if (!children.isEmpty()) {
                int height = 1
                        + children.stream()
                                .mapToInt(child -> heights[child.dst().index()])
                                .max()
                                .orElseThrow();
                List<Hop> hops = primaryHops(children);
                heights[at.index()] = height;
                tags[at.index()] =
                        twigs && height <= TWIG_HEIGHT && !group.isDeliveredByTag() ? twigTag(at, hops) : trunk;
                steps.add(Step.onTag(at, tags[at.index()], hops));
            }
        }
        steps.addAll(Edges.of(group, tree, trunk, primaryHops(tree.children(tree.root()))));
        this.primary = ImmutableList.copyOf(twigs ? steps : inVersions(steps, versioned.moved()));
    }

    /**
     * A switch that the tree no longer leaves gets a rule too, since the base's stays there until the old packets are
     * through.
     */
    private List<Step> inVersions(List<Step> steps, Set<Switch> moved) {
        List<Step> all = new ArrayList<>();
        for (Step step : steps) {
            boolean own = step.kind == Step.Kind.ENTRY || (step.isTransit() && moved.contains(step.at));
            all.add(step.inVersion(own ? version : Step.EVERY));
        }
        Network network = primaryTree.network();
        moved.stream()
                .flatMap(at -> network.findSwitch(at.id()).stream())
                .filter(at -> tagAt(at) == Key.NONE && !network.cablesAt(at).isEmpty())
                .forEach(at -> all.add(Step.onTag(at, trunk, List.of()).inVersion(version)));
        return all;
    }

    private List<Hop> primaryHops(List<Arc> children) {
        return Hop.ordered(Lists.transform(children, arc -> new Hop(arc, unless(trunk, tagAt(arc.dst())), Key.NONE)));
    }

    private long tagAt(Switch at) {
        return at.index() < tags.length ? tags[at.index()] : Key.NONE;
    }

    private static long twigTag(Switch at, List<Hop> hops) {
        return new Key("twig").addHops(at, hops).value();
    }

    /** The tag to write so that a packet has the wanted one. */
    private static long unless(long carried, long wanted) {
        return wanted == carried ? Key.NONE : wanted;
    }

    @Override
    public List<Step> primary() {
        return primary;
    }

    /** They do if every copy that the rule sends is wanted, or comes to nothing. */
    @Override
    public boolean reusesPrimary(Tree backup, Switch at) {
        Cable ingress = backup.parent(at).cable();
        return primaryTree.children(at).stream()
                .allMatch(arc -> backup.contains(arc) || arc.cable().equals(ingress));
    }

    @Override
    public BackupRules backup(Backup backup) {
        return new Walk(backup).rules();
    }

    /** One pass down a backup tree, along the branches that hold a change. */
    private final class Walk {
        private final Tree tree;
        /** The switches with other outgoing arcs than in the primary, and those above them. */
        private final BitSet leadsToChange = new BitSet();

        private final List<Step> steps = new ArrayList<>();

        Walk(Backup backup) {
            tree = backup.tree();
            for (Switch at : backup.changed()) {
                for (Arc arc = tree.parent(at);
                        arc != null && !leadsToChange.get(arc.dst().index());
                        arc = tree.parent(arc.src())) {
                    leadsToChange.set(arc.dst().index());
                }
            }
        }

        BackupRules rules() {
            List<Hop> hops = hops(tree.children(tree.root()), trunk);
            return new BackupRules(Step.entry(group, trunk, Edges.PRIMARY, hops).inVersion(version), steps);
        }

        /** Sends a packet that has the given tag along some arcs, with the marks that each subtree needs. */
        private List<Hop> hops(List<Arc> arcs, long carried) {
            List<Hop> hops = new ArrayList<>();
            for (Arc arc : arcs) {
                long tag = reusesPrimary(tree, arc.dst()) ? unless(carried, tagAt(arc.dst())) : Key.NONE;
                List<Change> changes = new ArrayList<>();
                collect(arc.dst(), tag == Key.NONE ? carried : tag, changes);
                hops.add(new Hop(arc, tag, label(changes)));
            }
            return Hop.ordered(hops);
        }

        /** Finds the topmost changes in the subtree of a switch that a packet reaches with the given tag. */
        private void collect(Switch at, long carried, List<Change> changes) {
            if (!leadsToChange.get(at.index())) {
                return;
            }
            if (!reusesPrimary(tree, at)) {
                changes.add(new Change(at, hops(tree.children(at), carried)));
                return;
            }
            List<Arc> added = new ArrayList<>();
            List<Change> below = new ArrayList<>();
            for (Arc arc : tree.children(at)) {
                if (primaryTree.contains(arc)) {
                    long written = tagAt(arc.dst());
                    collect(arc.dst(), written == Key.NONE ? carried : written, below);
                } else {
                    added.add(arc);
                }
            }
            if (added.isEmpty()) {
                changes.addAll(below);
                return;
            }
            List<Hop> hops = new ArrayList<>(hops(added, carried));
            // The primary's rule comes next, and must find its own tag again.
            boolean retagged = hops.stream().anyMatch(hop -> hop.tag != Key.NONE);
            hops.add(Hop.toPrimaryRule(retagged ? tagAt(at) : Key.NONE, label(below)));
            changes.add(new Change(at, hops));
        }

        /**
         * Adds the rules for some changes, and returns their label. Where there are none, the old label may stay: its
         * rules are on switches elsewhere in the tree.
         */
        private long label(List<Change> changes) {
            if (changes.isEmpty()) {
                return Key.NONE;
            }
            Key key = new Key("changes");
            changes.forEach(change -> key.addHops(change.at, change.hops));
            long label = key.value();
            changes.forEach(change -> steps.add(Step.onLabel(change.at, label, change.hops)));
            return label;
        }
    }

    /** What a backup does at a switch, before it has a label. */
    private static final class Change {
        private final Switch at;
        private final List<Hop> hops;

        Change(Switch at, List<Hop> hops) {
            this.at = at;
            this.hops = hops;
        }
    }
}
