package org.backstop.live.plan;

import static java.util.stream.Collectors.toList;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.backstop.core.net.Arc;

/** A red and a blue tree, as the ways to each sink of a task. Immutable. */
final class TreePair {
    static final Comparator<TreePair> BEST_FIRST = Comparator.comparing(TreePair::score);

    final Task task;
    final List<Reception> receptions;

    private final Supplier<Score> score = Suppliers.memoize(this::sum);

    TreePair(Task task, List<Reception> receptions) {
        this.task = task;
        this.receptions = receptions;
    }

    /** With what the function gives for each sink. */
    static TreePair of(Task task, Function<Sink, Reception> ways) {
        return new TreePair(task, task.sinks.stream().map(ways).collect(toList()));
    }

    static TreePair empty(Task task) {
        return of(task, sink -> new Reception(task, sink, null, null));
    }

    Way way(int sink, int copy) {
        return receptions.get(sink).way(copy);
    }

    /** The ways of one tree. */
    List<Way> ways(int copy) {
        return receptions.stream()
                .map(each -> each.way(copy))
                .filter(Objects::nonNull)
                .collect(toList());
    }

    TreePair with(int sink, Reception reception) {
        List<Reception> changed = new ArrayList<>(receptions);
        changed.set(sink, reception);
        return new TreePair(task, changed);
    }

    /** A way of null takes that copy away from the sink. */
    TreePair with(int sink, int copy, Way way) {
        return with(sink, receptions.get(sink).with(task, copy, way));
    }

    /** With one of its trees taken from another pair. */
    TreePair withTree(int copy, TreePair other) {
        return new TreePair(
                task,
                IntStream.range(0, receptions.size())
                        .mapToObj(sink -> receptions.get(sink).with(task, copy, other.way(sink, copy)))
                        .collect(toList()));
    }

    /** By switch index, the arc by which that tree enters it. */
    Arc[] entries(int copy) {
        Arc[] entries = new Arc[task.network.switches().size()];
        ways(copy).forEach(way -> way.arcs().forEach(arc -> entries[arc.dst().index()] = arc));
        return entries;
    }

    Score score() {
        return score.get();
    }

    /** This one unless the other is better. */
    TreePair or(TreePair other) {
        return other.score().compareTo(score()) < 0 ? other : this;
    }

    private Score sum() {
        Score sum = new Score();
        receptions.forEach(each -> sum.add(each.score));
        BitSet other = new BitSet();
        for (int copy : Task.COPIES) {
            BitSet counted = new BitSet();
            for (Way way : ways(copy)) {
                // In a tree, all that leads to a counted arc has been counted too.
                for (int i = way.arcs().size() - 1;
                        i >= 0 && !counted.get(way.arcs().get(i).index());
                        i--) {
                    Arc arc = way.arcs().get(i);
                    counted.set(arc.index());
                    sum.add(Score.Term.COST, arc.metric());
                    sum.add(Score.Term.OVERLOADS, task.overloads(arc, copy, other.get(arc.index())) ? 1 : 0);
                }
            }
            other = counted;
        }
        return sum;
    }
}
