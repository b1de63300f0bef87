package org.backstop.core.verify;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Reachability;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;

/** Failures of several links at once: all sets of one size, or a seeded sample of them. */
public final class LinkSets {

    private final int size;
    private final long possible;
    private final List<Failure> inOnePiece = new ArrayList<>();
    private final List<Failure> splitting = new ArrayList<>();

    private LinkSets(Network network, int size, int most, long seed) {
        this.size = size;
        this.possible = Failure.countCableSets(network, size);
        for (Failure set : Failure.cableSets(network, size, most, seed)) {
            Reachability left = new Reachability(network, set);
            boolean whole = set.cables().stream()
                    .flatMap(cable -> cable.arcs().stream())
                    .allMatch(arc -> left.connects(arc.src(), arc.dst()));
            (whole ? inOnePiece : splitting).add(set);
        }
    }

    /**
     * All sets, unless a number of samples is given that is smaller. A wrong count, or one over the limit, is refused.
     */
    public static LinkSets of(Network network, int size, Optional<Integer> samples, int limit, long seed) {
        int links = network.cables().size();
        if (size < 1 || size > links) {
            throw new BadInputException(
                    "the number of links must be from 1 to the network's " + links + ", not " + size);
        }
        int most = samples.orElse(limit);
        if (most < 1 || most > limit) {
            throw new BadInputException("the number of samples must be from 1 to " + limit + ", not " + most);
        }
        if (samples.isEmpty() && Failure.countCableSets(network, size) > limit) {
            throw new BadInputException(
                    "there are more than " + limit + " sets of " + size + " links; give a number of samples");
        }
        return new LinkSets(network, size, most, seed);
    }

    /** Those after which every switch still reaches all that it did. */
    public List<Failure> inOnePiece() {
        return Collections.unmodifiableList(inOnePiece);
    }

    public List<Failure> splitting() {
        return Collections.unmodifiableList(splitting);
    }

    public boolean isSampled() {
        return inOnePiece.size() + splitting.size() < possible;
    }

    /** Such as "all 210 sets of 2 links". */
    @Override
    public String toString() {
        return (isSampled() ? "a sample of " + (inOnePiece.size() + splitting.size()) + " of the " : "all ") + possible
                + " sets of " + Names.count(size, "link");
    }
}
