package org.backstop.experiments;

import java.util.Map;

/** The experiments of one paper. Found by {@link java.util.ServiceLoader}: annotate with {@code AutoService}. */
public interface Experiment {
    /** The name on the command line. If a scheme has the same, its settings can be set too. */
    String name();

    /** The {@code --set} keys of the experiment itself, with their defaults. */
    default Map<String, String> parameters() {
        return Map.of();
    }

    /** Whether the command needs a network file. */
    default boolean needsNetwork() {
        return true;
    }

    /** Runs with the same results for the same seed. Bad input is a {@link BadInputException}. */
    void run(Setup setup, Results results);
}
