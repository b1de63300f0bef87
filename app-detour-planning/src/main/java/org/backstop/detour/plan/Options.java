package org.backstop.detour.plan;

import java.util.List;
import org.backstop.core.settings.Settings;

/** The scheme's settings, checked. */
public final class Options {
    private static final List<String> PLANNING =
            List.of("model", "weights", "capacity", "usableCapacity", "defaultMbps", LoadedPlan.SETTING);
    private static final int ZONES = 0x10000;

    final double capacity;
    final double usable;
    final double defaultMbps;
    final String loadedPlan;
    private final Settings settings;
    private final Model model;
    private final Weights weights;
    private final boolean stateful;
    private final int firstZone;
    private final int generation;

    /** Throws {@link BadInputException} if a setting is wrong. */
    public Options(Settings settings) {
        this.settings = settings;
        this.model = settings.choice("model", Model.class);
        Weights given = Weights.of(settings);
        this.weights = model == Model.CONGESTION ? Weights.NONE : given;
        this.capacity = settings.number("capacity", 0, Double.MAX_VALUE);
        this.usable = settings.number("usableCapacity", 0.01, 1);
        this.defaultMbps = settings.number("defaultMbps", 0.001, Double.MAX_VALUE);
        this.loadedPlan = settings.text(LoadedPlan.SETTING);
        this.stateful = settings.flag("stateful");
        this.firstZone = settings.integer("firstZone", 1, ZONES - 256);
        this.generation = settings.integer("generation", 0, Integer.MAX_VALUE);
    }

    public Model model() {
        return model;
    }

    /** All zero in the congestion model. */
    public Weights weights() {
        return weights;
    }

    /** Whether switches that have conntrack remember a failure. */
    public boolean stateful() {
        return stateful;
    }

    /** The first of 256 conntrack zones. */
    public int firstZone() {
        return firstZone;
    }

    /** A number that is part of every mark, so that a new one makes the switches forget. */
    public int generation() {
        return generation;
    }

    boolean plansLike(Options other) {
        return PLANNING.stream().allMatch(name -> settings.text(name).equals(other.settings.text(name)));
    }
}
