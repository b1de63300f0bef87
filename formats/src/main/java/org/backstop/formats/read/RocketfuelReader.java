package org.backstop.formats.read;

import java.util.List;
import java.util.regex.Pattern;
import org.backstop.core.text.Names;

/** Reads Rocketfuel's {@code weights.intra} and {@code latencies.intra}: a direction of a link on each line. */
final class RocketfuelReader {
    /** Routers are named by their place and a number, as in {@code San+Jose,+CA4062}. */
    static final Pattern LINK = Pattern.compile(
            "(?m)^[ \\t]*+[^\\s,\"]{1,200}+,\\+\\S{1,200}+[ \\t]++\\S{1,200}+[ \\t]++[0-9.,]{1,40}+[ \\t]*+$");

    private RocketfuelReader() {}

    /** The two kinds of file look alike, so only the file's name tells them apart. */
    static NetworkFile read(String text, String fileName) {
        boolean latencies =
                Names.fold(fileName).contains("latenc") && !Names.fold(fileName).contains("weight");
        Draft draft = new Draft();
        String form = "two routers and a number";
        for (Line line : Line.of(text, "#")) {
            List<String> words = line.words();
            if (words.size() != 3) {
                throw line.unlike(form);
            }
            for (String router : words.subList(0, 2)) {
                if (!draft.has(router)) {
                    draft.node(router, line.element());
                }
            }
            String number = line.element().here(() -> new Notation(' ').plain(words.get(2)));
            draft.edge(words.get(0), words.get(1), true, line.element().put(latencies ? "latency" : "weight", number));
        }
        draft.assume(
                latencies
                        ? "The third column was read as a latency, since the file's name says so."
                        : "The third column was read as a weight. For latencies, put 'latencies' in the file's name.");
        return draft.finish(latencies ? "Rocketfuel latencies" : "Rocketfuel weights");
    }
}
