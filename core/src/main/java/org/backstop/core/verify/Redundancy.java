package org.backstop.core.verify;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Reachability;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.Twins;

/** How many copies a plan owes the receivers of one stream, and by which ways they could come. */
public final class Redundancy {
    private final Stream stream;
    private final boolean twice;
    /** Null unless the plan counts on one. */
    private final Twins twin;

    private Redundancy(Stream stream, boolean twice, Twins twin) {
        this.stream = stream;
        this.twice = twice;
        this.twin = twin;
    }

    /** That of each of a plan's streams. The flag says whether the plan sends every packet twice. */
    public static Function<Stream, Redundancy> among(List<Stream> streams, boolean twice) {
        Map<String, Twins> twins = twice ? Twins.among(streams) : Map.of();
        return stream -> new Redundancy(stream, twice, twins.get(stream.name()));
    }

    /** The copies of the stream itself. Where it has a twin, that one is the second. */
    public int copies() {
        return twice && stream.twin().isEmpty() ? 2 : 1;
    }

    /** The twin that the plan carries too, and counts on. */
    public Optional<Twins> twin() {
        return Optional.ofNullable(twin);
    }

    boolean coversSilentFailures() {
        return twice;
    }

    /** Whether a physical path is left by which the plan could serve the n-th receiver, or its twin's counterpart. */
    public boolean reaches(Reachability left, int receiver) {
        if (!twice) {
            return left.connects(
                    stream.source().attachment(),
                    stream.receivers().get(receiver).attachment());
        }
        return reachesAnyPort(left, stream, receiver)
                || twin().flatMap(pair -> pair.counterpart(receiver))
                        .filter(other -> reachesAnyPort(left, twin.other(), other))
                        .isPresent();
    }

    static boolean reachesAnyPort(Reachability left, Stream stream, int receiver) {
        return stream.ports(receiver).stream()
                .anyMatch(port -> left.connects(stream.source().attachment(), port.attachment()));
    }

    /**
     * The copies that each receiver gets when the failure leaves every port up. No switch then does anything new, so
     * they are those of the healthy network's trace that touch nothing that has failed.
     */
    static int[] underSilent(Failure failure, Trace healthy) {
        boolean[] lost = new boolean[healthy.hops().size()];
        for (Trace.Hop hop : healthy.hops()) {
            lost[hop.index()] = hop.arc() == null
                    ? failure.contains(hop.at())
                    : lost[hop.parent().index()] || failure.contains(hop.arc());
        }
        int[] copies = new int[healthy.stream().receivers().size()];
        healthy.deliveries()
                .forEach(copy -> copies[copy.receiver()] += lost[copy.hop().index()] ? 0 : 1);
        return copies;
    }
}
