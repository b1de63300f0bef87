package org.backstop.formats.read;

import java.util.Locale;
import org.backstop.core.text.BadInputException;

/** How large an input may be: far above real use, and low enough for a heap of 256 MB. */
final class Limits {
    static final int BYTES = 16 << 20;
    static final int DEPTH = 64;
    static final int VALUES = 1_000_000;
    static final int SWITCHES = 20_000;
    static final int LINKS = 100_000;
    static final int STREAMS = 100_000;
    static final int NAME_LENGTH = 1000;

    private Limits() {}

    static void check(long count, int limit, String what) {
        if (count > limit) {
            throw new BadInputException(
                    String.format(Locale.ROOT, "more than %,d %s, which is the limit", limit, what));
        }
    }
}
