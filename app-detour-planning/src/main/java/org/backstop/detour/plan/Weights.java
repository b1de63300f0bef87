package org.backstop.detour.plan;

import com.google.common.base.Splitter;
import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.List;
import org.backstop.core.settings.Settings;

/** The weights of objective 1. */
public final class Weights {
    static final Weights NONE = new Weights(0, 0, 0);
    private static final double MOST = 1e6;

    private final double reverse;
    private final double length;
    private final double links;

    Weights(double reverse, double length, double links) {
        this.reverse = reverse;
        this.length = length;
        this.links = links;
    }

    static Weights of(Settings settings) {
        List<Double> parts = new ArrayList<>();
        Splitter.on(',').trimResults().split(settings.text("weights")).forEach(p -> parts.add(Doubles.tryParse(p)));
        if (parts.size() != 3 || parts.stream().anyMatch(part -> part == null || !(part >= 0 && part <= MOST))) {
            throw settings.mistake("weights", "three numbers from 0 to 1000000, such as 1,1,1");
        }
        return new Weights(parts.get(0), parts.get(1), parts.get(2));
    }

    /** Per backward hop: the paper's w<sub>h</sub>. */
    public double reverse() {
        return reverse;
    }

    /** Per unit of a backup path's {@linkplain Graph#length(int) length}: w<sub>y</sub>. */
    public double length() {
        return length;
    }

    /** Per link that a demand's backup paths use beside its primary path: w<sub>z</sub>. */
    public double links() {
        return links;
    }

    /**
     * The part of w<sub>h</sub> above w<sub>y</sub>. Where there is one, equation 12 pays for cycles beside the path,
     * which no packet takes, so the fast planner charges this part by the hops that packets really go back.
     */
    public double excess() {
        return Math.max(0, reverse - length);
    }

    /** A typical cost of one step, by which prices and tolerances are scaled. */
    double unit() {
        double most = Math.max(reverse, Math.max(length, links));
        return most > 0 ? most : 1;
    }

    boolean areWhole() {
        return reverse % 1 == 0 && length % 1 == 0 && links % 1 == 0;
    }
}
