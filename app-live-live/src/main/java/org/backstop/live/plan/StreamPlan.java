package org.backstop.live.plan;

import com.google.common.collect.Lists;
import java.util.List;
import org.backstop.core.scheme.Gap;
import org.backstop.core.traffic.Stream;

/** The trees of one stream: two, or one if its twin is the other copy, or none if no receiver can be reached. */
public final class StreamPlan {
    private final Stream stream;
    private final List<Tree> trees;
    private final List<Reception> receptions;
    private final List<Gap> gaps;
    private final Migration.Next next;

    StreamPlan(Stream stream, List<Tree> trees, List<Reception> receptions, List<Gap> gaps, Migration.Next next) {
        this.stream = stream;
        this.trees = List.copyOf(trees);
        this.receptions = List.copyOf(receptions);
        this.gaps = List.copyOf(gaps);
        this.next = next;
    }

    public Stream stream() {
        return stream;
    }

    public List<Tree> trees() {
        return trees;
    }

    /** One for each receiver, with the way of its twin's copy too. */
    public List<Reception> receptions() {
        return receptions;
    }

    List<Gap> gaps() {
        return gaps;
    }

    boolean isInterim() {
        return next != Migration.Next.NOTHING;
    }

    boolean mayGain() {
        return next == Migration.Next.SAVE;
    }

    /** Whether the other says the same, so that either can stand for both. */
    boolean sameAs(StreamPlan other) {
        return stream.equals(other.stream)
                && next == other.next
                && Lists.transform(trees, Tree::ways).equals(Lists.transform(other.trees, Tree::ways))
                && Lists.transform(receptions, Reception::ways)
                        .equals(Lists.transform(other.receptions, Reception::ways))
                && Lists.transform(receptions, Reception::sharedRisks)
                        .toString()
                        .equals(Lists.transform(other.receptions, Reception::sharedRisks)
                                .toString())
                && gaps.toString().equals(other.gaps.toString());
    }
}
