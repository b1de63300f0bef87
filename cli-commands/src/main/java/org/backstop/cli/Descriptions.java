package org.backstop.cli;

import java.util.ArrayList;
import java.util.List;
import org.backstop.core.traffic.StreamSpec;

/** Words that several commands print. */
final class Descriptions {
    private Descriptions() {}

    /** The keys that say which packets a stream means, such as {@code vlan 7}. */
    static List<String> match(StreamSpec spec) {
        List<String> words = new ArrayList<>();
        spec.headers().forEach((header, value) -> words.add(header.key() + " " + value));
        if (spec.bothWays()) {
            words.add("bothWays");
        }
        return words;
    }
}
