package org.backstop.workbench.command;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.TreeMap;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.experiments.OfflinePlanner;

/** The schemes and offline planners on the class path, on which the launcher puts every app. */
public final class Schemes {
    private static final Map<String, Scheme<?>> BY_NAME = load();

    private Schemes() {}

    private static Map<String, Scheme<?>> load() {
        Map<String, Scheme<?>> found = new TreeMap<>();
        for (Scheme<?> scheme : ServiceLoader.load(Scheme.class)) {
            found.put(scheme.name(), scheme);
        }
        return found;
    }

    /** Their names, for the help. */
    static final class Candidates implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return BY_NAME.keySet().iterator();
        }
    }

    public static List<Scheme<?>> all() {
        return List.copyOf(BY_NAME.values());
    }

    public static Optional<Scheme<?>> find(String name) {
        return Optional.ofNullable(BY_NAME.get(Names.fold(name)));
    }

    /** The scheme of that name, or an error that suggests the nearest. */
    public static Scheme<?> named(String name) {
        return find(name)
                .orElseThrow(() -> new BadInputException(
                        "there is no scheme " + Names.quote(name) + Names.suggest(name, BY_NAME.keySet())));
    }

    static Optional<OfflinePlanner> offlinePlanner(Scheme<?> scheme) {
        return ServiceLoader.load(OfflinePlanner.class).stream()
                .map(ServiceLoader.Provider::get)
                .filter(planner -> planner.scheme().equals(scheme.name()))
                .findFirst();
    }
}
