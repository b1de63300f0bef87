package org.backstop.frr.plan;

import com.google.common.hash.Hashing;

/** Short names for routes, so that a route that changes gets another label or tag. */
final class Digest {
    private Digest() {}

    static String of(Iterable<?> parts) {
        StringBuilder text = new StringBuilder();
        parts.forEach(part -> text.append(part).append('\n'));
        return Hashing.murmur3_128().hashUnencodedChars(text).toString();
    }
}
