package org.backstop.core.scheme;

import java.util.function.Predicate;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.Stream;

/** A promise to a stream that a plan does not keep, and why. It shows in the status, and offline it means exit 1. */
public final class Gap {
    private final String stream;
    private final String reason;
    private final Predicate<Failure> excuses;

    private Gap(Stream stream, String reason, Predicate<Failure> excuses) {
        this.stream = stream.name();
        this.reason = reason;
        this.excuses = excuses;
    }

    /** The stream is not carried at all, or not to all its receivers. */
    public static Gap unserved(Stream stream, String reason) {
        return new Gap(stream, reason, failure -> true);
    }

    /** The stream may be lost under any failure that includes this cable, a failure of either of its switches too. */
    public static Gap unprotected(Stream stream, Cable cable, String reason) {
        return new Gap(stream, reason, failure -> failure.cables().contains(cable));
    }

    /** The stream arrives, but not as it was asked for: too late, say, or over a link that is too full. */
    public static Gap degraded(Stream stream, String reason) {
        return new Gap(stream, reason, failure -> false);
    }

    /** The stream's name. */
    public String stream() {
        return stream;
    }

    public String reason() {
        return reason;
    }

    /** Whether this gap admits that the stream loses packets under that failure. */
    public boolean excuses(Failure failure) {
        return excuses.test(failure);
    }

    @Override
    public String toString() {
        return Names.quote(stream) + ": " + reason;
    }
}
