package org.backstop.recovery.plan;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Switch;

/**
 * A backup tree, kept as its difference from the primary, since a large tree has hundreds that each differ in a few
 * arcs.
 */
public final class Backup {
    private final Tree primary;
    private final List<Cable> cause;
    /** The indexes of the switches whose parent differs, and their new parents: null where a switch is left out. */
    private final int[] moved;

    private final Arc[] parents;
    private final boolean fromScratch;
    private final List<Switch> late;

    Backup(Tree primary, Set<Cable> cause, Tree tree, boolean fromScratch, List<Switch> late) {
        List<Switch> switches = primary.network().switches();
        this.primary = primary;
        this.cause = cause.stream().sorted(Comparator.comparing(Cable::key)).collect(toImmutableList());
        this.moved = IntStream.range(0, switches.size())
                .filter(i -> !Tree.same(primary.parent(switches.get(i)), tree.parent(switches.get(i))))
                .toArray();
        this.parents =
                Arrays.stream(moved).mapToObj(i -> tree.parent(switches.get(i))).toArray(Arc[]::new);
        this.fromScratch = fromScratch;
        this.late = ImmutableList.copyOf(late);
    }

    /** The cables whose failure it was made for. */
    public List<Cable> cause() {
        return cause;
    }

    /** The whole tree, built anew at each call. */
    public Tree tree() {
        Arc[] all = primary.copyOfParents();
        for (int i = 0; i < moved.length; i++) {
            all[moved[i]] = parents[i];
        }
        return new Tree(primary.network(), primary.root(), all);
    }

    /** The arcs that the primary does not have. */
    public List<Arc> newArcs() {
        return Arrays.stream(parents).filter(Objects::nonNull).collect(toList());
    }

    /** The switches of this tree whose outgoing arcs are not the primary's: the paper's set B. */
    public List<Switch> changed() {
        List<Switch> switches = primary.network().switches();
        BitSet changed = new BitSet();
        for (int index : moved) {
            Arc old = primary.parent(switches.get(index));
            if (old != null) {
                changed.set(old.src().index());
            }
        }
        for (int i = 0; i < moved.length; i++) {
            if (parents[i] == null) {
                changed.clear(moved[i]);
            } else {
                changed.set(parents[i].src().index());
            }
        }
        return changed.stream().mapToObj(switches::get).collect(toList());
    }

    /** Whether it crosses none of the cables. */
    public boolean avoids(Collection<Cable> cables) {
        return cables.stream().flatMap(cable -> cable.arcs().stream()).noneMatch(arc -> {
            int place = Arrays.binarySearch(moved, arc.dst().index());
            return place < 0 ? primary.contains(arc) : Tree.same(arc, parents[place]);
        });
    }

    /** Whether every tree that recycles the primary broke the alpha bound, so that this one owes nothing to it. */
    public boolean isFromScratch() {
        return fromScratch;
    }

    /** The terminals that no path reaches within the delay budget after the failure. */
    public List<Switch> late() {
        return late;
    }
}
