package org.backstop.workbench.command;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Strings;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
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
    private final Map<Path, Set<String>> assumptions = new LinkedHashMap<>();
    private final Set<String> shown = new HashSet<>();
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
            int first = entries.size() <= 2 * MOST_LINES ? entries.size() : MOST_LINES;
            print(
                    entries.stream()
                                    .limit(first)
                                    .map(entry -> "\n  " + Names.printable(entry.toString()))
                                    .collect(joining("", title + ":", ""))
                            + (first < entries.size()
                                    ? "\n  and " + (entries.size() - first) + " more; --json lists them"
                                    : ""),
                    true);
        }
    }

    /** A sentence for the end of the answer. */
    public void note(String sentence) {
        notes.add(sentence);
    }

    /**
     * What had to be assumed to read a file. It goes to standard error with the first of the answer, so that a refusal
     * stays one line, and into the JSON's {@code assumptions}, where those of any file but the first name their file.
     */
    public void assumed(Path file, List<String> sentences) {
        assumptions.computeIfAbsent(file, key -> new LinkedHashSet<>()).addAll(sentences);
    }

    /** The line on standard error for one assumption. */
    public static String assumption(Path file, String sentence) {
        return Names.printable(file + ": " + sentence);
    }

    /** Prints a document as the whole answer, whatever {@code --json} says, and returns the exit status. */
    int document(String text) {
        showAssumptions();
        command.commandLine().getOut().println(text);
        return Workbench.FINE;
    }

    boolean isJson() {
        return json;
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
        showAssumptions();
        flushNotes();
        if (json) {
            if (!assumptions.isEmpty()) {
                ArrayNode array = object.putArray("assumptions");
                Path main = assumptions.keySet().iterator().next();
                assumptions.forEach((file, sentences) -> sentences.forEach(
                        sentence -> array.add(file.equals(main) ? sentence : assumption(file, sentence))));
            }
            command.commandLine().getOut().println(object.toPrettyString());
        }
        return fine ? Workbench.FINE : Workbench.BROKEN_PROMISE;
    }

    private void showAssumptions() {
        PrintWriter err = command.commandLine().getErr();
        assumptions.forEach((file, sentences) -> sentences.stream()
                .map(sentence -> assumption(file, sentence))
                .filter(shown::add)
                .forEach(err::println));
        err.flush();
    }

    private void flushNotes() {
        list("notes", "Notes", List.copyOf(notes));
        if (!json) {
            notes.clear();
        }
    }

    private void print(String text, boolean block) {
        showAssumptions();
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
