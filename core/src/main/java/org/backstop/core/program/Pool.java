package org.backstop.core.program;

import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.UnaryOperator;

/**
 * Lets rules share equal, immutable pieces. It remembers a fixed number of recent values, so unlike an interner it
 * costs no memory for each. That is enough, because a stream's rules are written one after another. Safe for several
 * threads.
 *
 * @param <T> the kind of value
 */
public final class Pool<T> {
    private static final int BITS = 12;
    private static final int SPREAD = 0x9e3779b9;

    private final AtomicReferenceArray<T> recent = new AtomicReferenceArray<>(1 << BITS);

    /** An equal value that was seen lately, or else this one. */
    public T share(T value) {
        return share(value, UnaryOperator.identity());
    }

    /** The same, but a new value is first replaced by an equal one: one made of shared pieces, say. */
    public T share(T value, UnaryOperator<T> compact) {
        int slot = (value.hashCode() * SPREAD) >>> (Integer.SIZE - BITS);
        T known = recent.get(slot);
        if (!value.equals(known)) {
            known = compact.apply(value);
            recent.set(slot, known);
        }
        return known;
    }
}
