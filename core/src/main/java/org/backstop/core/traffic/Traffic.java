package org.backstop.core.traffic;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;

/** All declared streams, in the order of their declaration. Names are unique. */
public final class Traffic {
    /** No streams. */
    public static final Traffic EMPTY = of(List.of());

    private final ImmutableMap<String, StreamSpec> byName;

    private Traffic(Map<String, StreamSpec> byName) {
        this.byName = ImmutableMap.copyOf(byName);
    }

    public static Traffic of(Iterable<StreamSpec> specs) {
        Map<String, StreamSpec> byName = new LinkedHashMap<>();
        for (StreamSpec spec : specs) {
            if (byName.putIfAbsent(spec.name(), spec) != null) {
                throw spec.mistake("another stream has that name; remove it first, or choose another name");
            }
        }
        return new Traffic(byName);
    }

    public List<StreamSpec> specs() {
        return byName.values().asList();
    }

    /** The stream of that name, or an error that suggests the nearest. */
    public StreamSpec named(String name) {
        StreamSpec spec = byName.get(name);
        if (spec == null) {
            throw new BadInputException(
                    "no stream is named " + Names.quote(name) + Names.suggest(name, byName.keySet()));
        }
        return spec;
    }

    public Traffic with(StreamSpec spec) {
        return of(Iterables.concat(specs(), List.of(spec)));
    }

    /** Without the named streams, all of which must exist. */
    public Traffic without(Collection<String> names) {
        Map<String, StreamSpec> left = new LinkedHashMap<>(byName);
        names.forEach(name -> left.remove(named(name).name()));
        return new Traffic(left);
    }

    @Override
    public boolean equals(Object other) {
        return this == other || (other instanceof Traffic && specs().equals(((Traffic) other).specs()));
    }

    @Override
    public int hashCode() {
        return specs().hashCode();
    }
}
