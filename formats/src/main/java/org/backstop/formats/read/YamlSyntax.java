package org.backstop.formats.read;

import com.google.common.base.Ascii;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;

/**
 * Parses YAML from SnakeYAML's events, so no tag ever makes an object. An alias counts towards the limits as all that
 * it stands for. Jackson's YAML wraps the same parser, but does not tell the anchors of plain values.
 */
final class YamlSyntax {
    private final Parser events;
    private final Map<String, Anchored> anchors = new HashMap<>();
    private final Map<String, String> names = new HashMap<>();
    private long values;
    private long characters;

    private YamlSyntax(String text) {
        LoaderOptions options = new LoaderOptions();
        options.setCodePointLimit(Limits.BYTES);
        events = new ParserImpl(new StreamReader(new StringReader(text)), options);
    }

    /** Returns the one document. The entries of a list have no name. */
    static Element parse(String text) {
        // This checks the length of every line, since the parser's time grows with its square.
        Line.of(text, "").forEach(line -> {});
        try {
            return new YamlSyntax(text).document();
        } catch (MarkedYAMLException e) {
            throw new BadInputException("not valid YAML: " + Ascii.truncate("" + e.getProblem(), 200, "..."), e)
                    .at("line " + (e.getProblemMark().getLine() + 1));
        } catch (YAMLException | NumberFormatException e) {
            throw new BadInputException("not valid YAML: " + Ascii.truncate("" + e.getMessage(), 200, "..."), e);
        }
    }

    private Element document() {
        events.getEvent();
        if (!events.getEvent().is(Event.ID.DocumentStart)) {
            throw new BadInputException("this YAML holds only comments");
        }
        Element root = node("", 1);
        events.getEvent();
        if (!events.checkEvent(Event.ID.StreamEnd)) {
            throw new BadInputException("it holds several YAML documents; a network file needs exactly one");
        }
        return root;
    }

    private Element node(String name, int depth) {
        Limits.check(depth, Limits.DEPTH, "levels of nesting");
        NodeEvent event = (NodeEvent) events.getEvent();
        Element element = new Element(
                names.size() < Limits.SWITCHES ? names.computeIfAbsent(name, same -> same) : name,
                event.getStartMark().getLine() + 1);
        if (event instanceof AliasEvent) {
            Anchored known = anchors.get(event.getAnchor());
            if (known == null) {
                throw element.mistake("the alias " + Names.quote(event.getAnchor()) + " has no anchor above it");
            }
            count(known.values, known.characters);
            known.element.children().forEach(element::add);
            return element.withText(known.element.text());
        }
        long valuesBefore = values;
        long charactersBefore = characters;
        count(1, name.length());
        if (event instanceof ScalarEvent) {
            ScalarEvent scalar = (ScalarEvent) event;
            String text = scalar.getValue();
            count(0, text.length());
            element.withText(scalar.isPlain() && (text.equals("~") || text.equals("null")) ? "" : text);
        } else if (event.is(Event.ID.SequenceStart)) {
            while (!events.checkEvent(Event.ID.SequenceEnd)) {
                element.add(node("", depth + 1));
            }
            events.getEvent();
        } else {
            mapping(element, depth);
        }
        if (event.getAnchor() != null) {
            anchors.put(event.getAnchor(), new Anchored(element, values - valuesBefore, characters - charactersBefore));
            Limits.check(anchors.size(), Limits.SWITCHES, "anchors");
        }
        return element;
    }

    private void mapping(Element element, int depth) {
        Set<String> keys = new HashSet<>();
        List<Element> merged = new ArrayList<>();
        while (!events.checkEvent(Event.ID.MappingEnd)) {
            Element key = node("", depth + 1);
            if (!key.children().isEmpty()) {
                throw key.mistake("a key must be plain text; if this is a template, fill it in first");
            }
            Element value = node(key.text(), depth + 1);
            if (key.text().equals("<<")) {
                value.children()
                        .forEach(entry -> merged.addAll(entry.name.isEmpty() ? entry.children() : List.of(entry)));
            } else if (keys.add(key.text())) {
                element.add(value);
            } else {
                throw key.mistake("the key " + Names.quote(key.text()) + " occurs twice; remove one");
            }
        }
        events.getEvent();
        merged.stream().filter(entry -> keys.add(entry.name)).forEach(element::add);
    }

    private void count(long moreValues, long moreCharacters) {
        values += moreValues;
        characters += moreCharacters;
        Limits.check(values, Limits.VALUES, "values, with all that aliases stand for");
        Limits.check(characters, 2 * Limits.BYTES, "characters, with all that aliases stand for");
    }

    private static final class Anchored {
        final Element element;
        final long values;
        final long characters;

        Anchored(Element element, long values, long characters) {
            this.element = element;
            this.values = values;
            this.characters = characters;
        }
    }
}
