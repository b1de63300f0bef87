package org.backstop.detour.plan;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** Numbers without the noise of floating-point sums. */
final class Figures {
    private static final int DECIMALS = 6;

    private Figures() {}

    /** A whole number as a Long, so that it prints as one. */
    static Number round(double value) {
        BigDecimal rounded = decimal(value);
        if (rounded.scale() <= 0 && Math.abs(value) < Long.MAX_VALUE) {
            return rounded.longValue();
        }
        return rounded.doubleValue();
    }

    static String text(double value) {
        return decimal(value).toPlainString();
    }

    private static BigDecimal decimal(double value) {
        return BigDecimal.valueOf(value)
                .setScale(DECIMALS, RoundingMode.HALF_EVEN)
                .stripTrailingZeros();
    }
}
