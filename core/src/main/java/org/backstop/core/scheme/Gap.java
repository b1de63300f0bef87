package org.backstop.core.scheme;

import com.google.common.collect.Iterables;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Failure;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.Stream;

/**
 * A promise to a stream that a plan does not keep, and why. It shows in the status, and offline it means exit 1. It
 * excuses only the receivers and the failures that it names.
 */
public final class Gap {
    private final Stream stream;
    private final String reason;
    private final Predicate<Failure> failures;
    private final IntPredicate receivers;
    /** Whether it excuses only a receiver that gets nothing to begin with. */
    private final boolean fromTheStart;

    private Gap(
            Stream stream, String reason, Predicate<Failure> failures, IntPredicate receivers, boolean fromTheStart) {
        this.stream = stream;
        this.reason = reason;
        this.failures = failures;
        this.receivers = receivers;
        this.fromTheStart = fromTheStart;
    }

    private static Gap under(Stream stream, String reason, Predicate<Failure> failures) {
        return new Gap(stream, reason, failures, receiver -> true, false);
    }

    /** The stream is not carried at all, or not to all its receivers. Those that it does reach must stay protected. */
    public static Gap unserved(Stream stream, String reason) {
        return new Gap(stream, reason, failure -> true, receiver -> true, true);
    }

    /** The stream may be lost under any failure that includes this cable, a failure of either of its switches too. */
    public static Gap unprotected(Stream stream, Cable cable, String reason) {
        return under(stream, reason, failure -> failure.cables().contains(cable));
    }

    /** The stream may be lost under this failure, and if more links fail too. Naming a link excuses no switch. */
    public static Gap unprotected(Stream stream, Failure named, String reason) {
        return under(
                stream,
                reason,
                failure -> failure.cables().containsAll(named.cables())
                        && failure.switches().containsAll(named.switches())
                        && (failure.switches().isEmpty() || !named.switches().isEmpty()));
    }

    /** That receiver is served, but may be lost under any failure. */
    public static Gap unprotected(Stream stream, Endpoint receiver, String reason) {
        return under(stream, reason, failure -> !failure.isEmpty()).only(List.of(receiver));
    }

    /** The stream arrives, but not as it was asked for: too late, say, or over a link that is too full. */
    public static Gap degraded(Stream stream, String reason) {
        return under(stream, reason, failure -> false);
    }

    /** The same gap for some of the stream's receivers alone. */
    public Gap only(Collection<Endpoint> some) {
        BitSet places = new BitSet();
        for (int r = 0; r < stream.receivers().size(); r++) {
            places.set(r, Iterables.any(some, stream.receivers().get(r)::isSameHost));
        }
        return new Gap(stream, reason, failures, places::get, fromTheStart);
    }

    /** The stream's name. */
    public String stream() {
        return stream.name();
    }

    public String reason() {
        return reason;
    }

    /** Whether this gap admits that some receiver gets nothing under that failure. */
    public boolean excuses(Failure failure) {
        return failures.test(failure);
    }

    /** Whether it admits that the failure takes the stream from its n-th receiver. */
    public boolean excuses(Failure failure, int receiver) {
        return receivers.test(receiver) && (fromTheStart ? failure.isEmpty() : excuses(failure));
    }

    @Override
    public String toString() {
        return Names.quote(stream()) + ": " + reason;
    }
}
