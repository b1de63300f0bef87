package org.backstop.formats.read;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import org.backstop.core.text.Names;

/** Parts of the sentences that say what was assumed. */
final class Sentences {
    private static final int MOST_NAMES = 8;
    private static final int MOST_STREAMS = 1000;

    private Sentences() {}

    /** The first few names in quotes, and how many more there are. */
    static String some(Collection<String> names) {
        return first(MOST_NAMES, names);
    }

    /** The same where each name is a stream that the user may miss, so only an absurd number is cut short. */
    static String all(Collection<String> names) {
        return first(MOST_STREAMS, names);
    }

    private static String first(int most, Collection<String> names) {
        return names.stream().limit(most).map(Names::quote).collect(joining(", "))
                + (names.size() > most ? " and " + (names.size() - most) + " more" : "");
    }
}
