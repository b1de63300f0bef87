package org.backstop.recovery.compile;

import static java.util.stream.Collectors.toList;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Switch;

import org.backstop.recovery.plan.Backup;
import org.backstop.recovery.plan.Tree;

/**
 * MERGER (section 1.3.5): trees that do the same at a switch share one rule there, selected by a mark that the switch
 * before it writes. The paper shares a rule when the outgoing links agree, although the tags that it writes may lead into
 * another tree's subtree. Here a mark is named by the rule's links <em>and</em> the marks that it writes, so equal names
 * mean equal behaviour, and each group is compiled without looking at any other.
 *
 * <ul>
 *   <li>A <em>twig</em> is a subtree whose switches each have a tag named by all that lies below. Every primary or backup,
 *       of any group, that ends in the same twig shares its rules. Above its twigs a primary has one tag.
 *   <li>A backup's label names the next changes on the way down, and passes through the primary's rules untouched. A change
 *       writes the label of the changes below it and leaves the rest to the tag, so it does not depend on the group: all
 *       backups that take the same detour share its rules.
 * </ul>
 *
 * <p>A tree gets at most one rule where {@link Basic} has one, so MERGER never needs more. A backup takes time in proportion
 * to its changes and their depth.
 */
final class Merger implements TreeRules {
    /**
     * The height of a primary's twigs. Higher ones seldom recur in another tree, and they tie the backups that pass them to
     * one group.
     */
    private static final int TWIG_HEIGHT = 2;

    /** The tag of a packet that goes no further than the next switch. No rule matches it. */
    private static final long LEAF = new Key("leaf").value();

    private final Group group;
    private final long trunk;
    /** By switch index, the tag of the primary's rule; none at the leaves. */
    private final long[] tags;

    private final List<Step> primary;

    Merger(Group group, Tree tree) {
        List<Arc> arcs = tree.arcs();
        this.group = group;
        this.trunk = group.isDeliveredByTag()
                ? Edges.ownTag(group, tree)
                : new Key("trunk").addArcs(arcs).value();
        this.tags = new long[1 + arcs.stream().mapToInt(arc -> arc.dst().index()).max().orElse(0)];
        int[] heights = new int[tags.length];
        List<Step> steps = new ArrayList<>();
        for (Arc arc : Lists.reverse(arcs)) {
            Switch at = arc.dst();
            List<Arc> children = tree.children(at);
            if (!children.isEmpty()) {
                int height = 1 + children.stream().mapToInt(child -> heights[child.dst().index()]).max().orElseThrow();
                List<Hop> hops = primaryHops(children);
                heights[at.index()] = height;
                tags[at.index()] = height <= TWIG_HEIGHT && !group.isDeliveredByTag() ? twigTag(at, hops) : trunk;
                steps.add(Step.onTag(at, tags[at.index()], hops));
            }
        }
        steps.addAll(Edges.of(group, tree, trunk, primaryHops(tree.children(tree.root()))));
        this.primary = ImmutableList.copyOf(steps);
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

    @Override
    public BackupRules backup(Backup backup) {
        return new Walk(backup).rules();
    }

    /** One pass down a backup tree, along the branches that hold a change. */
    private final class Walk {
        private final Tree tree;
        private final BitSet changed = new BitSet();
        /** The changed switches and those above them. */
        private final BitSet leadsToChange = new BitSet();

        private final List<Step> steps = new ArrayList<>();

        Walk(Backup backup) {
            tree = backup.tree();
            for (Switch at : backup.changed()) {
                changed.set(at.index());
                for (Arc arc = tree.parent(at);
                        arc != null && !leadsToChange.get(arc.dst().index());
                        arc = tree.parent(arc.src())) {
                    leadsToChange.set(arc.dst().index());
                }
            }
        }

        BackupRules rules() {
            List<Hop> hops = hopsFrom(tree.root(), trunk);
            return new BackupRules(Step.entry(group, trunk, Edges.PRIMARY, hops), steps);
        }

        /** The actions of a rule of this backup's own, for a packet that arrives with the given tag. */
        private List<Hop> hopsFrom(Switch at, long carried) {
            List<Hop> hops = new ArrayList<>();
            for (Arc arc : tree.children(at)) {
                Switch next = arc.dst();
                if (isTwig(next)) {
                    long tag = twig(next);
                    boolean wouldGoOn = tag == Key.NONE && tagAt(next) == carried;
                    hops.add(new Hop(arc, wouldGoOn ? LEAF : tag, Key.NONE));
                } else {
                    long tag = changed.get(next.index()) ? Key.NONE : unless(carried, tagAt(next));
                    hops.add(new Hop(arc, tag, labelFor(next, tag == Key.NONE ? carried : tag)));
                }
            }
            return Hop.ordered(hops);
        }

        /** Whether the subtree can be tagged as a twig without a new rule at a switch that has not changed. */
        private boolean isTwig(Switch at) {
            if (group.isDeliveredByTag()) {
                return false;
            }
            return changed.get(at.index())
                    ? tree.children(at).stream().allMatch(arc -> isTwig(arc.dst()))
                    : !leadsToChange.get(at.index()) && tagAt(at) != trunk;
        }

        /** Adds the new rules of a twig, and returns its tag; none for a leaf. */
        private long twig(Switch at) {
            if (!changed.get(at.index())) {
                return tagAt(at);
            }
            List<Hop> hops = Hop.ordered(tree.children(at).stream()
                    .map(arc -> new Hop(arc, twig(arc.dst()), Key.NONE))
                    .collect(toList()));
            if (hops.isEmpty()) {
                return Key.NONE;
            }
            long tag = twigTag(at, hops);
            steps.add(Step.onTag(at, tag, hops));
            return tag;
        }

        /**
         * Adds the rules for the topmost changes in a subtree, and returns their label. Where there are none, the old label
         * may stay: its rules are on switches elsewhere in the tree.
         */
        private long labelFor(Switch top, long carried) {
            Map<Switch, List<Hop>> changes = new LinkedHashMap<>();
            collect(top, carried, changes);
            if (changes.isEmpty()) {
                return Key.NONE;
            }
            Key key = new Key("changes");
            changes.forEach(key::addHops);
            long label = key.value();
            changes.forEach((at, hops) -> steps.add(Step.onLabel(at, label, hops)));
            return label;
        }

        private void collect(Switch at, long carried, Map<Switch, List<Hop>> changes) {
            if (changed.get(at.index())) {
                changes.put(at, hopsFrom(at, carried));
            } else if (leadsToChange.get(at.index())) {
                for (Arc arc : tree.children(at)) {
                    long written = tagAt(arc.dst());
                    collect(arc.dst(), written == Key.NONE ? carried : written, changes);
                }
            }
        }
    }
}
