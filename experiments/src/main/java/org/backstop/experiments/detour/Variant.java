package org.backstop.experiments.detour;

import org.backstop.core.settings.Settings;

/** The six models of the paper's section VI, under its names. */
enum Variant {
    BP111("weighted", "1,1,1"),
    BP100("weighted", "1,0,0"),
    BP010("weighted", "0,1,0"),
    BP001("weighted", "0,0,1"),
    BPCA("congestion", "1,1,1"),
    E2E("end-to-end", "1,1,1");

    private final String model;
    private final String weights;

    Variant(String model, String weights) {
        this.model = model;
        this.weights = weights;
    }

    Settings apply(Settings settings) {
        return settings.with("model", model).with("weights", weights);
    }
}
