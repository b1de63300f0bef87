package org.backstop.formats.read;

import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The usual headings of a link's two ends, such as {@code source} and {@code target}. */
final class EndColumns {
    private static final String WORDS = "source/target source/destination source/dest source/dst source/sink src/dst "
            + "src/dest src/target src/tgt from/to origin/destination origin/dest start/end tail/head local/remote u/v";
    private static final String MARKS = "0/1 1/2 a/b a/z f/t i/j";
    private static final String NOUNS =
            "node nodeid bus switch site router device host vertex station city end endpoint id name n v";
    private static final Set<String> PROSE = Set.of("to", "end", "head", "remote", "v");
    private static final List<EndColumns> ALL = all();

    final String from;
    final String to;
    /** Whether switches are often called so too, as {@code u} or {@code node1} is. */
    final boolean couldBeNames;

    private EndColumns(String from, String to, boolean couldBeNames) {
        this.from = from;
        this.to = to;
        this.couldBeNames = couldBeNames;
    }

    private static List<EndColumns> all() {
        List<EndColumns> all = new ArrayList<>();
        for (String pair : Splitter.on(' ').split(WORDS + " " + MARKS)) {
            String from = pair.substring(0, pair.indexOf('/'));
            String to = pair.substring(pair.indexOf('/') + 1);
            boolean brief = from.length() == 1;
            if (WORDS.contains(pair) || pair.equals("i/j")) {
                all.add(new EndColumns(from, to, brief || to.matches("end|sink|head|remote")));
            }
            for (String noun : Splitter.on(' ').split(NOUNS)) {
                all.add(new EndColumns(noun + from, noun + to, brief));
                all.add(new EndColumns(from + noun, to + noun, brief));
            }
        }
        all.sort(Comparator.comparing(ends -> ends.couldBeNames));
        return all;
    }

    /** Everyday words must stand side by side, or a title such as "Links from east to west" would pass. */
    static Optional<EndColumns> among(List<String> keys) {
        Map<String, Integer> places = new HashMap<>();
        keys.forEach(key -> places.putIfAbsent(key, places.size()));
        return ALL.stream()
                .filter(ends -> places.containsKey(ends.from) && places.containsKey(ends.to))
                .filter(ends -> !PROSE.contains(ends.to) || Math.abs(places.get(ends.from) - places.get(ends.to)) == 1)
                .findFirst();
    }

    boolean has(String key) {
        return key.equals(from) || key.equals(to);
    }
}
