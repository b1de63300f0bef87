package org.backstop.pcount.plan;

import org.backstop.core.settings.Settings;

/** The app's settings, checked. Their meanings are in {@code PcountComponent.cfgdef}. */
public final class Tuning {
    static final int SHORTEST_WINDOW_MS = 100;
    static final int LONGEST_WINDOW_MS = 3_600_000;
    static final int MOST_FLOWS = 900;
    private static final int DAY_MS = 86_400_000;

    public final int windowMs;
    public final double threshold;
    public final int k;
    public final double significance;
    public final int counterLagMs;
    public final int holdDownMs;
    public final int maxHoldDownMs;
    public final int probeRate;
    public final int firstVlan;
    public final boolean labelVlans;
    public final boolean shadow;

    /** Throws {@link BadInputException} for a value out of its range. */
    public Tuning(Settings settings) {
        windowMs = settings.integer("windowMs", SHORTEST_WINDOW_MS, LONGEST_WINDOW_MS);
        threshold = settings.number("threshold", 0, 1);
        k = settings.integer("k", 0, MOST_FLOWS);
        significance = settings.number("significance", 1e-12, 0.5);
        counterLagMs = settings.integer("counterLagMs", 0, 60_000);
        holdDownMs = settings.integer("holdDownMs", 0, DAY_MS);
        maxHoldDownMs = Math.max(holdDownMs, settings.integer("maxHoldDownMs", 0, DAY_MS));
        probeRate = settings.integer("probeRate", 1, 5000);
        firstVlan = settings.integer("firstVlan", 2, 4093);
        labelVlans = settings.flag("labelVlans");
        shadow = settings.flag("shadow");
    }
}
