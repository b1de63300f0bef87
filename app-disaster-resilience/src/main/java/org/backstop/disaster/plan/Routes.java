package org.backstop.disaster.plan;

import static java.util.stream.Collectors.toList;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.scheme.Problem;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.Stream;

/** What the two strategies share about streams and their routes. */
final class Routes {
    private Routes() {}

    static Switch source(Stream stream) {
        return stream.source().attachment();
    }

    static Endpoint receiver(Stream stream) {
        return stream.receivers().get(0);
    }

    static Switch target(Stream stream) {
        return receiver(stream).attachment();
    }

    /** Whether both ends are on one switch, so that there is nothing to route. */
    static boolean isLocal(Stream stream) {
        return source(stream).equals(target(stream));
    }

    /** The primary path that the operator chose; empty if there is none, or while a link of it is missing. */
    static List<Arc> chosen(Network network, Stream stream) {
        List<Arc> arcs = new ArrayList<>();
        for (int i = 1; i < stream.path().size(); i++) {
            network.arcsBetween(stream.path().get(i - 1), stream.path().get(i)).stream()
                    .min(Comparator.comparingDouble(Arc::metric))
                    .ifPresent(arcs::add);
        }
        return arcs.size() == stream.path().size() - 1 ? arcs : List.of();
    }

    /** A name for a receiver and some arcs that is the same in every snapshot. */
    static String fingerprint(Endpoint receiver, Iterable<Arc> arcs) {
        Hasher hasher = Hashing.murmur3_128().newHasher();
        arcs.forEach(arc -> hasher.putUnencodedChars(arc.key()).putChar(' '));
        return receiver.location() + " " + receiver.mac().orElseThrow() + " " + hasher.hash();
    }

    /** Whether what was worked out for one network, positions included, holds for the other. */
    static boolean sameMap(Network a, Network b) {
        return a.sameTopology(b)
                && a.switches().stream().allMatch(s -> s.position()
                        .equals(b.switches().get(s.index()).position()));
    }

    /** Whether the failure is that of one link or of one switch. */
    static boolean isSingle(Network network, Failure failure) {
        return failure.cables().size() == 1
                || failure.switches().stream()
                        .anyMatch(failed -> network.cablesAt(failed).equals(failure.cables()));
    }

    /** Whether a path crosses a failed cable. */
    static boolean isCut(List<Arc> path, Failure failure) {
        for (Arc arc : path) {
            if (failure.contains(arc)) {
                return true;
            }
        }
        return false;
    }

    /** The notes on chosen paths that cannot be followed. */
    static List<String> ignoredPaths(Problem problem) {
        return problem.streams().stream()
                .filter(stream -> stream.path().size() > 1
                        && chosen(problem.network(), stream).isEmpty())
                .map(stream -> Names.quote(stream.name()) + " takes another path while a link of its own is missing")
                .collect(toList());
    }
}
