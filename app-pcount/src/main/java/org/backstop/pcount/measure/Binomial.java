package org.backstop.pcount.measure;

import com.google.common.math.LongMath;

/** Tails of the binomial distribution. A tail costs a few times the square root of the expected count in steps. */
final class Binomial {
    private static final double NEGLIGIBLE = 1e-16;
    private static final int STIRLING_FROM = 20;

    private Binomial() {}

    /** The chance of k or more successes in n trials. */
    static double atLeast(long k, long n, double p) {
        if (k <= 0 || p >= 1) {
            return k <= n ? 1 : 0;
        }
        if (k > n || p <= 0) {
            return 0;
        }
        if (k < n * p) {
            return 1 - atLeast(n - k + 1, n, 1 - p);
        }
        double term = Math.exp(
                logFactorial(n) - logFactorial(k) - logFactorial(n - k) + k * Math.log(p) + (n - k) * Math.log1p(-p));
        double sum = 0;
        for (long i = k; i <= n && term > sum * NEGLIGIBLE; i++) {
            sum += term;
            term *= (n - i) / (i + 1.0) * p / (1 - p);
        }
        return Math.min(1, sum);
    }

    /** The p at which {@link #atLeast} equals that chance, for k from 1 to n. */
    static double rateWith(double chance, long k, long n) {
        double low = 0;
        double high = 1;
        for (int step = 0; step < 45; step++) {
            double middle = (low + high) / 2;
            if (atLeast(k, n, middle) < chance) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return (low + high) / 2;
    }

    private static double logFactorial(long n) {
        if (n < STIRLING_FROM) {
            return Math.log((double) LongMath.factorial((int) n));
        }
        double x = (double) n;
        return x * Math.log(x) - x + Math.log(2 * Math.PI * x) / 2 + 1 / (12 * x) - 1 / (360 * x * x * x);
    }
}
