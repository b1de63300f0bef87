package org.backstop.pcount.measure;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import org.backstop.core.net.Arc;
import org.backstop.pcount.plan.Span;
import org.backstop.pcount.plan.Survey;

/**
 * A part of a span whose loss the counts at its ends reveal: the paper's network tomography.
 *
 * <p>A packet that reached any leaf has passed the branch points above it. So the best leaf below a branch point stands
 * in for a counter there, which is exact as long as at most one link is lossy.
 */
public final class Stretch {
    private final List<Arc> arcs;
    private final List<Arc> suspects;
    /** The leaves that tell how many packets entered; none if the root's count does. */
    private final List<Integer> before;

    private final List<Integer> behind;
    private final boolean overview;

    private Stretch(List<Arc> arcs, List<Arc> suspects, List<Integer> before, List<Integer> behind, boolean overview) {
        this.arcs = ImmutableList.copyOf(arcs);
        this.suspects = suspects;
        this.before = before;
        this.behind = behind;
        this.overview = overview;
    }

    /** The stretches between the span's branch points and, if it has any, from its root to each leaf. */
    public static List<Stretch> of(Span span) {
        List<Stretch> stretches = new ArrayList<>();
        descend(span, span.root(), List.of(), List.of(), stretches);
        return stretches;
    }

    private static void descend(Span span, Arc first, List<Arc> above, List<Integer> before, List<Stretch> stretches) {
        List<Arc> chain = new ArrayList<>(List.of(first));
        List<Arc> next = span.after(first);
        while (next.size() == 1) {
            chain.add(next.get(0));
            next = span.after(next.get(0));
        }
        List<Arc> subtree = new ArrayList<>(List.of(first));
        for (int i = 0; i < subtree.size(); i++) {
            subtree.addAll(span.after(subtree.get(i)));
        }
        List<Integer> behind = subtree.stream()
                .map(span.leaves()::indexOf)
                .filter(leaf -> leaf >= 0)
                .collect(toList());
        List<Arc> way = ImmutableList.copyOf(Iterables.concat(above, chain));
        stretches.add(new Stretch(chain, subtree, before, behind, false));
        if (next.isEmpty() && !above.isEmpty()) {
            stretches.add(new Stretch(way, List.of(), List.of(), behind, true));
        }
        next.forEach(branch -> descend(span, branch, way, behind, stretches));
    }

    /** In the order of travel. */
    public List<Arc> arcs() {
        return arcs;
    }

    /** Whether it runs from end to end over other stretches, which are the ones to judge. */
    public boolean isOverview() {
        return overview;
    }

    public long entered(Window window) {
        return before.isEmpty() ? window.sent() : best(before, window);
    }

    public long left(Window window) {
        return best(behind, window);
    }

    private static long best(List<Integer> leaves, Window window) {
        return leaves.stream().mapToLong(window::arrived).max().orElseThrow();
    }

    /**
     * The arcs that could have caused this stretch's loss. Leaves that disagree may each have a lossy link of their
     * own.
     */
    public List<Arc> suspects(Window window) {
        return behind.stream().allMatch(leaf -> window.arrived(leaf) == left(window)) ? arcs : suspects;
    }

    @Override
    public String toString() {
        return arcs.size() == 1
                ? Survey.nameOf(arcs.get(0))
                : arcs.get(0).src() + " > "
                        + arcs.stream().map(arc -> arc.dst().toString()).collect(joining(" > "));
    }
}
