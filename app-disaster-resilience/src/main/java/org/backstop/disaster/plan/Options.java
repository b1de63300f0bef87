package org.backstop.disaster.plan;

import org.backstop.core.settings.Settings;

/** The scheme's settings, checked. */
public final class Options {
    /** How the switches recover. */
    public enum Strategy {
        RIM_WALK,
        PAPER
    }

    private static final int MOST_CONFIGURATIONS = 1000;

    final double maxStretch;
    final int configurations;
    final double minRadius;
    final double maxRadius;
    final boolean geography;
    final boolean balance;
    final boolean newPaths;
    private final Strategy strategy;

    /** Throws {@link BadInputException} for any wrong value, even one that only the other strategy reads. */
    public Options(Settings settings) {
        strategy = settings.choice("strategy", Strategy.class);
        maxStretch = settings.number("maxStretch", 1, 10);
        configurations = settings.integer("configurations", 0, MOST_CONFIGURATIONS);
        minRadius = settings.number("minRadius", 0, Double.MAX_VALUE);
        maxRadius = settings.number("maxRadius", minRadius, Double.MAX_VALUE);
        geography = settings.flag("geography");
        balance = settings.flag("balance");
        newPaths = settings.flag("newPaths");
    }

    public Strategy strategy() {
        return strategy;
    }
}
