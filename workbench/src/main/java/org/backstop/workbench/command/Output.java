package org.backstop.workbench.command;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Strings;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.backstop.core.text.Names;
import org.backstop.core.text.Table;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command's answer: text as it comes or, with {@code --json}, one object at the end. A picocli mixin. */
public final class Output {
    private static final int MOST_LINES = 10;
    private static final ObjectMapper JSON = new ObjectMapper();

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = {"--json", "-j"},
            description = "Print one JSON object.")
    private boolean json;

    private final ObjectNode object = JSON.createObjectNode();
    private final Set<String> notes = new LinkedHashSet<>();
    private boolean started;
    private boolean afterBlock;

    /** A number, string or boolean, or a list or map of them. */
    public void figure(String key, Object value) {
        JsonNode node = tree(value);
        object.set(key, node);
        String label = key.replaceAll("(?<=[a-z])(?=[A-Z])", " ").toLowerCase(Locale.ROOT);
        print(Strings.padEnd(label, 24, ' ') + "  " + Names.printable(text(node)), false);
    }

    public void table(String key, String title, Table table) {
        object.set(key, table.toJson());
        print(Names.printable(title) + "\n" + table.toText(), true);
    }

    /** A list, whose text form shows the first few entries, and nothing if there are none. */
    public void list(String key, String title, List<?> entries) {
        if (json) {
            ArrayNode array = object.putArray(key);
            entries.forEach(entry -> array.add(entry.toString()));
        } else if (!entries.isEmpty()) {
            int shown = entries.size() <= 2 * MOST_LINES ? entries.size() : MOST_LINES;
            print(
                    entries.stream()
                                    .limit(shown)
                                    .map(entry -> "\n  " + Names.printable(entry.toString()))
                                    .collect(joining("", title + ":", ""))
                            + (shown < entries.size()
                                    ? "\n  and " + (entries.size() - shown) + " more; --json lists them"
                                    : ""),
                    true);
        }
    }

    /** A sentence for the end of the answer. */
    public void note(String sentence) {
        notes.add(sentence);
    }

    /** A closing line for people; the JSON form has the figures behind it. */
    public void verdict(String sentence) {
        flushNotes();
        print(sentence, true);
    }

    /** Goes to standard error. */
    public void progress(String message) {
        command.commandLine().getErr().println(Names.printable(message));
    }

    /** Ends the answer, and returns the exit status. */
    public int finish(boolean fine) {
        flushNotes();
        if (json) {
            command.commandLine().getOut().println(object.toPrettyString());
        }
        return fine ? Workbench.FINE : Workbench.BROKEN_PROMISE;
    }

    private void flushNotes() {
        list("notes", "Notes", List.copyOf(notes));
        if (!json) {
            notes.clear();
        }
    }

    private void print(String text, boolean block) {
        if (!json) {
            command.commandLine().getOut().println((started && (block || afterBlock) ? "\n" : "") + text);
        }
        started = true;
        afterBlock = block;
    }

    /** JSON has no infinity and no NaN. */
    private static JsonNode tree(Object value) {
        if (value instanceof Map) {
            ObjectNode map = JSON.createObjectNode();
            ((Map<?, ?>) value).forEach((key, entry) -> map.set(key.toString(), tree(entry)));
            return map;
        }
        if (value instanceof Collection) {
            return JSON.createArrayNode()
                    .addAll(((Collection<?>) value).stream().map(Output::tree).collect(toList()));
        }
        if (value == null || (value instanceof Double && !Double.isFinite((Double) value))) {
            return JSON.nullNode();
        }
        return JSON.valueToTree(value instanceof Number || value instanceof Boolean ? value : value.toString());
    }

    private static String text(JsonNode node) {
        if (node.isFloatingPointNumber()) {
            return BigDecimal.valueOf(node.doubleValue())
                    .setScale(4, RoundingMode.HALF_UP)
                    .stripTrailingZeros()
                    .toPlainString();
        }
        if (node.isValueNode()) {
            return node.isNull() ? "-" : node.asText();
        }
        List<String> parts = new ArrayList<>();
        if (node.isObject()) {
            node.fields().forEachRemaining(field -> parts.add(field.getKey() + " " + text(field.getValue())));
        } else {
            node.forEach(entry -> parts.add(entry.isValueNode() ? text(entry) : "(" + text(entry) + ")"));
        }
        return parts.isEmpty() ? "-" : String.join(", ", parts);
    }
}
