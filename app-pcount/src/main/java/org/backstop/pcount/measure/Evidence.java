package org.backstop.pcount.measure;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/**
 * Decides whether the latest windows prove more loss than a threshold. It tests the last 1, 2, 4, ... 32 windows
 * together, so that heavy loss shows in one window and slight loss on a quiet link still adds up. The tests share the
 * significance between them.
 */
public final class Evidence {
    private static final int TESTS = 6;
    private static final int WINDOWS = 1 << (TESTS - 1);

    private final Deque<Estimate> latestFirst = new ArrayDeque<>();

    public void add(Estimate window) {
        latestFirst.addFirst(window);
        if (latestFirst.size() > WINDOWS) {
            latestFirst.removeLast();
        }
    }

    public void forget() {
        latestFirst.clear();
    }

    /** The packets that prove it, if any do. */
    public Optional<Estimate> ofLossAbove(double threshold, double significance) {
        Estimate sum = Estimate.NONE;
        int windows = 0;
        for (Estimate window : latestFirst) {
            sum = sum.plus(window);
            windows++;
            boolean tested = Integer.bitCount(windows) == 1 || windows == latestFirst.size();
            if (tested && sum.chanceAt(threshold) < significance / TESTS) {
                return Optional.of(sum);
            }
        }
        return Optional.empty();
    }
}
