package org.backstop.workbench.command;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.TreeMap;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;

/** The schemes and offline planners: those on the class path and, in a checkout, those of every app that is built. */
public final class Schemes {
    private static final Map<String, Scheme<?>> BY_NAME = load();

    private Schemes() {}

    private static Map<String, Scheme<?>> load() {
        Map<String, Scheme<?>> found = new TreeMap<>();
        for (Scheme<?> scheme : ServiceLoader.load(Scheme.class, withApps())) {
            found.put(scheme.name(), scheme);
        }
        return found;
    }

    /** So that a new app needs no entry in this module's pom.xml. The archive has them all on the class path. */
    private static ClassLoader withApps() {
        List<URL> built = new ArrayList<>();
        Path home = Paths.get(System.getProperty("backstop.home", ".."));
        if (Files.exists(home.resolve("pom.xml"))) {
            try (DirectoryStream<Path> apps = Files.newDirectoryStream(home, "app-*")) {
                for (Path app : apps) {
                    built.add(app.resolve("target/classes").toUri().toURL());
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return new URLClassLoader(built.toArray(new URL[0]), Schemes.class.getClassLoader());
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
