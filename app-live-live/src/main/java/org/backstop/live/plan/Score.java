package org.backstop.live.plan;

import java.util.Arrays;

/** How good a choice of ways is. The terms are compared in their order, and less is better. */
@SuppressWarnings("EnumOrdinal") // the order of the terms is their meaning
final class Score implements Comparable<Score> {
    /** What counts, most important first. */
    enum Term {
        /** Copies that have no way. */
        MISSING,
        /** Receivers that get no copy within the delay budget. */
        LATE_RECEIVERS,
        /** Links, switches and receivers' ports that both ways use, although they need not. */
        SHARED,
        /** Risks that cut both ways, although they leave a path. */
        SHARED_RISKS,
        /** Copies over the delay budget, and receivers over the limit on skew. */
        LATE_COPIES,
        /** Arcs of a tree that have no room for it. */
        OVERLOADS,
        /** Receivers whose first port gets what the sender's second port sent. PRP counts that as miswiring. */
        CROSSED,
        COST,
        SKEW
    }

    private static final double ROUNDING = 1e-9;

    private final double[] terms = new double[Term.values().length];

    void add(Term term, double amount) {
        terms[term.ordinal()] += amount;
    }

    void add(Score other) {
        Arrays.setAll(terms, i -> terms[i] + other.terms[i]);
    }

    double get(Term term) {
        return terms[term.ordinal()];
    }

    /** Whether all before {@link Term#CROSSED} are 0, so that every promise is kept. */
    boolean isFaultless() {
        return compareFaults(new Score()) == 0;
    }

    int compareFaults(Score other) {
        return compare(other, Term.CROSSED.ordinal());
    }

    @Override
    public int compareTo(Score other) {
        return compare(other, terms.length);
    }

    private int compare(Score other, int count) {
        for (int i = 0; i < count; i++) {
            if (Math.abs(terms[i] - other.terms[i]) > ROUNDING * Math.max(1, terms[i])) {
                return Double.compare(terms[i], other.terms[i]);
            }
        }
        return 0;
    }
}
