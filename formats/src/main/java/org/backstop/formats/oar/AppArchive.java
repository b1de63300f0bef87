package org.backstop.formats.oar;

import com.google.common.base.Splitter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarInputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.backstop.core.text.BadInputException;

/** An .oar file, with the traces that the app in it leaves in ONOS's REST API once it runs. */
public final class AppArchive {
    private static final int LARGEST = 256 << 20;

    private final byte[] bytes;
    private final String name;
    private final String version;
    private final List<String> requires;
    private final Set<String> components = new TreeSet<>();
    private final Set<String> webContexts = new TreeSet<>();

    /** Reads an archive; the source is what messages call it. */
    public AppArchive(byte[] bytes, String source) {
        this.bytes = bytes;
        String descriptor = "";
        try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(bytes))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                if (entry.getName().equals("app.xml")) {
                    descriptor = new String(zip.readNBytes(1 << 20), StandardCharsets.UTF_8);
                } else if (entry.getName().endsWith(".jar")) {
                    scan(new JarInputStream(zip, false));
                }
            }
        } catch (IOException | IllegalArgumentException e) {
            throw new BadInputException(source + ": the archive is damaged; build or copy it again", e);
        }
        name = attribute(descriptor, "name");
        version = attribute(descriptor, "version");
        requires = Splitter.on(',').trimResults().omitEmptyStrings().splitToList(attribute(descriptor, "apps"));
        if (!name.matches("[\\w-][\\w.-]*")) {
            throw new BadInputException(source + ": it is no ONOS app, since no app.xml in it names one");
        }
    }

    public static AppArchive read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return new AppArchive(in.readNBytes(LARGEST), file.toString());
        } catch (IOException e) {
            throw new BadInputException(
                    file + ": " + (Files.exists(file) ? "it cannot be read" : "there is no such file"), e);
        }
    }

    private static String attribute(String descriptor, String key) {
        Matcher value = Pattern.compile("<app\\b[^>]*?\\s" + key + "\\s*=\\s*[\"']([^\"']*)")
                .matcher(descriptor);
        return value.find() ? value.group(1) : "";
    }

    private void scan(JarInputStream bundle) throws IOException {
        Optional.ofNullable(bundle.getManifest())
                .map(manifest -> manifest.getMainAttributes().getValue("Web-ContextPath"))
                .filter(path -> path.matches("/?[\\w/-]+"))
                .ifPresent(path -> webContexts.add(path.startsWith("/") ? path : "/" + path));
        for (ZipEntry entry = bundle.getNextEntry(); entry != null; entry = bundle.getNextEntry()) {
            if (entry.getName().endsWith(".cfgdef")) {
                components.add(entry.getName().replaceFirst("\\.cfgdef$", "").replace('/', '.'));
            }
        }
    }

    /** Such as {@code org.backstop.pcount}. */
    public String name() {
        return name;
    }

    /** Such as {@code pcount}. */
    public String shortName() {
        return name.substring(name.lastIndexOf('.') + 1);
    }

    public String version() {
        return version;
    }

    public byte[] bytes() {
        return bytes;
    }

    public List<String> requires() {
        return requires;
    }

    /** The components that register settings when they start. */
    public Set<String> components() {
        return components;
    }

    /** The paths under which it serves web pages. */
    public Set<String> webContexts() {
        return webContexts;
    }
}
