package org.backstop.formats.read;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;

/**
 * A piece of a GML, XML or JSON document, or a row of a table: a name with text, children or both, and the line where
 * it starts. Children are found whatever their letter case, spaces and punctuation, so one reading of keys serves every
 * syntax.
 */
final class Element {
    /** The line of what a parser reports without one. */
    static final int NO_LINE = 0;

    /** How JSON wrote a value, which tells some of its dialects apart. */
    enum Form {
        QUOTED,
        LIST,
        OTHER
    }

    final String name;
    final int line;
    private final String key;
    private Form form = Form.OTHER;
    private String text = "";
    private List<Element> children = List.of();

    Element(String name, int line) {
        this.name = name;
        this.key = keyOf(name);
        this.line = line;
    }

    /** The form in which keys are compared: {@code Latency (ms)} becomes {@code latencyms}. */
    static String keyOf(String name) {
        StringBuilder key = new StringBuilder();
        name.codePoints()
                .filter(Character::isLetterOrDigit)
                .map(Character::toLowerCase)
                .forEach(key::appendCodePoint);
        return name.contentEquals(key) ? name : key.toString();
    }

    String key() {
        return key;
    }

    String text() {
        return text;
    }

    Element withText(String value) {
        text = value.strip();
        return this;
    }

    boolean is(Form wanted) {
        return form == wanted;
    }

    Element as(Form written) {
        form = written;
        return this;
    }

    Element add(Element child) {
        if (children.isEmpty()) {
            children = new ArrayList<>(2);
        }
        children.add(child);
        return this;
    }

    /** Adds a child that holds text. */
    Element put(String childName, String value) {
        return add(new Element(childName, line).withText(value));
    }

    List<Element> children() {
        return children;
    }

    List<Element> all(String wanted) {
        return children.stream().filter(child -> child.key.equals(wanted)).collect(toList());
    }

    /** The child with the first of these keys that occurs. */
    Optional<Element> child(String... keys) {
        return Arrays.stream(keys).flatMap(wanted -> all(wanted).stream()).findFirst();
    }

    /** The children of that child, such as the entries of a JSON list; none if there is no such child. */
    List<Element> under(String... keys) {
        return child(keys).map(Element::children).orElse(List.of());
    }

    /** Like {@link #child}, among children that hold text. */
    Optional<Element> value(String... keys) {
        return Arrays.stream(keys)
                .flatMap(wanted -> all(wanted).stream())
                .filter(child -> !child.text.isEmpty())
                .findFirst();
    }

    Optional<String> textOf(String... keys) {
        return value(keys).map(Element::text);
    }

    String required(String what, String... keys) {
        return textOf(keys).orElseThrow(() -> mistake(what + " has no " + keys[0]));
    }

    /** The elements with that key at any depth, in the order of the document. */
    List<Element> everywhere(String wanted) {
        List<Element> found = new ArrayList<>();
        children.forEach(child -> found.addAll(child.key.equals(wanted) ? List.of(child) : child.everywhere(wanted)));
        return found;
    }

    /** The first element with that key at any depth. */
    Optional<Element> find(String wanted) {
        return child(wanted).or(() -> children.stream()
                .flatMap(child -> child.find(wanted).stream())
                .findFirst());
    }

    BadInputException mistake(String cause) {
        return line == NO_LINE ? new BadInputException(cause) : new BadInputException(cause).at("line " + line);
    }

    /** Parses text of this element with a library, whose own refusals are not meant for users. */
    <T> T parse(String written, String what, Function<String, T> parser) {
        try {
            return parser.apply(written);
        } catch (IllegalArgumentException e) {
            throw mistake(Names.quote(written) + " is not " + what);
        }
    }

    /** Runs a step that concerns this element, and puts the line in front of what it refuses. */
    <T> T here(Supplier<T> step) {
        try {
            return step.get();
        } catch (BadInputException e) {
            throw line == NO_LINE || e.getMessage().startsWith("line ") ? e : e.at("line " + line);
        }
    }
}
