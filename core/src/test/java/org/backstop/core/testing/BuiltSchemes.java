package org.backstop.core.testing;

import static com.google.common.base.Preconditions.checkNotNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.TreeMap;
import org.backstop.core.scheme.Scheme;

/** The schemes of every app in this checkout, so that a new one is tested without an entry in any other pom.xml. */
public final class BuiltSchemes {
    private static final Map<String, Scheme<?>> BY_NAME = load();

    private BuiltSchemes() {}

    private static Map<String, Scheme<?>> load() {
        List<URL> built = new ArrayList<>();
        try (DirectoryStream<Path> apps = Files.newDirectoryStream(Path.of(".."), "app-*")) {
            for (Path app : apps) {
                built.add(app.resolve("target/classes").toUri().toURL());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        ClassLoader loader = new URLClassLoader(built.toArray(new URL[0]), BuiltSchemes.class.getClassLoader());
        Map<String, Scheme<?>> found = new TreeMap<>();
        for (Scheme<?> scheme : ServiceLoader.load(Scheme.class, loader)) {
            found.put(scheme.name(), scheme);
        }
        return found;
    }

    /** In the order of their names. */
    public static List<Scheme<?>> all() {
        return List.copyOf(BY_NAME.values());
    }

    public static Scheme<?> named(String name) {
        return checkNotNull(BY_NAME.get(name), "the app of %s is not built", name);
    }
}
