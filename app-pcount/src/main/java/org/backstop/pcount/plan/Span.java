package org.backstop.pcount.plan;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableList;
import java.util.List;
import org.backstop.core.net.Arc;

/**
 * The links over which one colour travels: a tree of arcs, coloured and counted where its root starts, and counted and
 * stripped where each leaf ends. A link is a span of one arc. Spans are equal if their arcs are.
 */
public final class Span {
    private final List<Arc> arcs;

    /** The root comes first, and no switch may be entered twice. */
    public Span(List<Arc> arcs) {
        checkArgument(!arcs.isEmpty(), "a span needs an arc");
        this.arcs = ImmutableList.copyOf(arcs);
    }

    public static Span of(Arc link) {
        return new Span(List.of(link));
    }

    public List<Arc> arcs() {
        return arcs;
    }

    public Arc root() {
        return arcs.get(0);
    }

    public boolean isLink() {
        return arcs.size() == 1;
    }

    /** The arcs on which the colour goes on from the end of that one. */
    public List<Arc> after(Arc arc) {
        return arcs.stream()
                .skip(1)
                .filter(next -> next.src().equals(arc.dst()))
                .collect(toList());
    }

    public List<Arc> leaves() {
        return arcs.stream().filter(arc -> after(arc).isEmpty()).collect(toList());
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Span && arcs.equals(((Span) other).arcs);
    }

    @Override
    public int hashCode() {
        return arcs.hashCode();
    }

    @Override
    public String toString() {
        return arcs.toString();
    }
}
