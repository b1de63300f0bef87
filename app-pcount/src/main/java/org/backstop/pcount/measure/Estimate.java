package org.backstop.pcount.measure;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Locale;

/**
 * An exact count of sent and lost packets, and what it says about the chance that the link loses a packet. The interval
 * is Clopper and Pearson's at 95%, which holds for few packets and rare loss too, if losses are independent.
 */
public final class Estimate {
    /** No packets. */
    public static final Estimate NONE = new Estimate(0, 0);

    private static final double TAIL = 0.025;

    private final long sent;
    private final long lost;

    public Estimate(long sent, long lost) {
        checkArgument(lost >= 0 && lost <= sent, "%s lost of %s", lost, sent);
        this.sent = sent;
        this.lost = lost;
    }

    public long sent() {
        return sent;
    }

    public long lost() {
        return lost;
    }

    /** The share that was lost; not a number without packets. */
    public double loss() {
        return (double) lost / sent;
    }

    public double low() {
        return lost == 0 ? 0 : Binomial.rateWith(TAIL, lost, sent);
    }

    public double high() {
        return lost == sent ? 1 : Binomial.rateWith(1 - TAIL, lost + 1, sent);
    }

    /** The chance that a link with that rate of loss would lose this many or more. */
    public double chanceAt(double rate) {
        return Binomial.atLeast(lost, sent, rate);
    }

    public Estimate plus(Estimate other) {
        return new Estimate(sent + other.sent, lost + other.lost);
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT, "%d of %d packets lost (%.2f%% to %.2f%%)", lost, sent, 100 * low(), 100 * high());
    }
}
