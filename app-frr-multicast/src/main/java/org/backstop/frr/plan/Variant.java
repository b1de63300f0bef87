package org.backstop.frr.plan;

import java.util.Objects;
import org.backstop.core.settings.Settings;

/** The choice of algorithms, and how much they are to survive. */
public final class Variant {
    /** How a packet gets round a failed link. */
    public enum Detours {
        SHORTEST,
        COLORED_TREES
    }

    /** How the neighbours of a failed switch are joined. */
    public enum Trees {
        MINIMUM,
        AUGMENTED,
        SINGLE_NEIGHBOR
    }

    private static final int MOST_LINKS = 3;

    private final Detours detours;
    private final Trees trees;
    private final int exactDegree;
    private final int toleratedLinks;
    private final int ruleBudget;

    private Variant(Settings settings) {
        this.detours = settings.choice("detours", Detours.class);
        this.trees = settings.choice("protectionTrees", Trees.class);
        this.exactDegree = settings.integer("exactDegree", 2, MinimumSteinerTree.MOST_TERMINALS);
        this.toleratedLinks = settings.integer("tolerate", 1, MOST_LINKS);
        this.ruleBudget = settings.integer("ruleBudget", 0, Integer.MAX_VALUE);
    }

    /** Reads and checks the app's settings. */
    public static Variant of(Settings settings) {
        return new Variant(settings);
    }

    int toleratedLinks() {
        return toleratedLinks;
    }

    int ruleBudget() {
        return ruleBudget;
    }

    Detours detours() {
        return detours;
    }

    /** Whether a minimum tree was asked for, but that many neighbours are too many for the search. */
    boolean approximates(int neighbours) {
        return trees == Trees.MINIMUM && neighbours > exactDegree;
    }

    SteinerAlgorithm algorithmFor(int neighbours) {
        if (trees == Trees.SINGLE_NEIGHBOR) {
            return new SingleNeighborSpt();
        }
        return trees == Trees.AUGMENTED || approximates(neighbours)
                ? new AugmentedSteinerTree()
                : new MinimumSteinerTree();
    }

    @Override
    public boolean equals(Object other) {
        if (!(other instanceof Variant)) {
            return false;
        }
        Variant that = (Variant) other;
        return detours == that.detours
                && trees == that.trees
                && exactDegree == that.exactDegree
                && toleratedLinks == that.toleratedLinks
                && ruleBudget == that.ruleBudget;
    }

    @Override
    public int hashCode() {
        return Objects.hash(detours, trees, exactDegree, toleratedLinks, ruleBudget);
    }
}
