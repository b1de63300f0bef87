package org.backstop.core.traffic;

import java.util.Locale;

/** The two kinds of stream. */
public enum StreamKind {
    /** Multicast from one source to its receivers. */
    GROUP,
    /** Unicast from one host to another. */
    DEMAND;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
