package org.backstop.core.settings;

import static com.google.common.base.Preconditions.checkNotNull;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;

/**
 * The values of one component's properties. They are declared once, in the {@code .cfgdef} resource that ONOS reads
 * too: it lies beside the component's class, with a line {@code name|TYPE|default|description} per property.
 */
public final class Settings {
    private static final Settings CORE = read(Settings.class, "/org/backstop/core/impl/BackstopManager.cfgdef");

    private final Map<String, String> values;
    private final Map<String, String> descriptions;

    private Settings(Map<String, String> values, Map<String, String> descriptions) {
        this.values = ImmutableMap.copyOf(values);
        this.descriptions = ImmutableMap.copyOf(descriptions);
    }

    /** The defaults of a component. */
    public static Settings declaredBy(Class<?> component) {
        return read(component, component.getSimpleName() + ".cfgdef");
    }

    /** The defaults of core. */
    public static Settings core() {
        return CORE;
    }

    private static Settings read(Class<?> owner, String resource) {
        Map<String, String> values = new LinkedHashMap<>();
        Map<String, String> descriptions = new LinkedHashMap<>();
        try (InputStream in = checkNotNull(owner.getResourceAsStream(resource), "%s is missing", resource)) {
            new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.isBlank() && !line.startsWith("#"))
                    .map(line -> Splitter.on('|').limit(4).splitToList(line))
                    .forEach(fields -> {
                        values.put(fields.get(0), fields.get(2));
                        descriptions.put(fields.get(0), fields.get(3));
                    });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new Settings(values, descriptions);
    }

    /** With one value changed. The name must be declared; the value is checked when it is read. */
    public Settings with(String name, Object value) {
        if (!values.containsKey(name)) {
            throw new BadInputException(
                    "there is no setting " + Names.quote(name) + Names.suggest(name, values.keySet()));
        }
        return withKnown(Map.of(name, value));
    }

    /** With the declared ones among a component's properties. */
    public Settings withKnown(Map<String, ?> properties) {
        Map<String, String> changed = new LinkedHashMap<>(values);
        changed.replaceAll(
                (name, old) -> Objects.toString(properties.get(name), old).strip());
        return new Settings(changed, descriptions);
    }

    public Map<String, String> values() {
        return values;
    }

    public Map<String, String> descriptions() {
        return descriptions;
    }

    public String text(String name) {
        return checkNotNull(values.get(name), "setting %s is not declared", name);
    }

    public int integer(String name, int least, int most) {
        String text = text(name);
        if (!text.matches("-?[0-9]{1,10}") || Long.parseLong(text) < least || Long.parseLong(text) > most) {
            throw mistake(name, "a whole number from " + least + " to " + most);
        }
        return Integer.parseInt(text);
    }

    public double number(String name, double least, double most) {
        Double value = com.google.common.primitives.Doubles.tryParse(text(name));
        if (value == null || !(value >= least && value <= most)) {
            throw mistake(
                    name,
                    most >= Double.MAX_VALUE
                            ? "a number of at least " + least
                            : "a number from " + least + " to " + most);
        }
        return value;
    }

    public boolean flag(String name) {
        if (!text(name).matches("(?i)true|false")) {
            throw mistake(name, "true or false");
        }
        return Boolean.parseBoolean(text(name));
    }

    /** A constant such as {@code END_TO_END}, which users write as {@code end-to-end}. */
    public <E extends Enum<E>> E choice(String name, Class<E> type) {
        Map<String, E> options =
                Maps.uniqueIndex(EnumSet.allOf(type), e -> Names.fold(e.name()).replace('_', '-'));
        E chosen = options.get(Names.fold(text(name)).replace('_', '-'));
        if (chosen == null) {
            throw mistake(name, "one of " + String.join(", ", options.keySet()));
        }
        return chosen;
    }

    /** The error for a value that is not what it must be. */
    public BadInputException mistake(String name, String expected) {
        return new BadInputException("setting " + name + " must be " + expected + ", not " + Names.quote(text(name)));
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Settings && values.equals(((Settings) other).values);
    }

    @Override
    public int hashCode() {
        return values.hashCode();
    }

    @Override
    public String toString() {
        return values.toString();
    }
}
