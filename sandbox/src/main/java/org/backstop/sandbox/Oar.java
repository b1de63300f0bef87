package org.backstop.sandbox;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.jar.Attributes;
import java.util.jar.JarInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.backstop.core.text.BadInputException;
import org.backstop.formats.oar.AppArchive;

/** An app's name and its bundle, out of its .oar file. */
final class Oar {
    final String name;
    final byte[] bundle;
    final Attributes manifest;

    Oar(Path file) {
        name = AppArchive.read(file).name();
        try (ZipFile zip = new ZipFile(file.toFile())) {
            ZipEntry jar = zip.stream()
                    .filter(entry -> entry.getName().endsWith(".jar"))
                    .findFirst()
                    .orElseThrow(() -> new BadInputException(file + " holds no bundle"));
            bundle = zip.getInputStream(jar).readAllBytes();
            try (JarInputStream in = new JarInputStream(new ByteArrayInputStream(bundle))) {
                manifest = in.getManifest().getMainAttributes();
            }
        } catch (IOException e) {
            throw new BadInputException(file + " cannot be read: " + e.getMessage(), e);
        }
    }
}
