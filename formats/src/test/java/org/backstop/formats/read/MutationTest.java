package org.backstop.formats.read;

import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.concurrent.TimeUnit;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Runs {@link Mutations} in a JVM of its own, since the promise is about a heap of 256 MB. */
public class MutationTest {
    @org.junit.Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    @Test
    public void damagedAndOversizedFilesAreReadOrRefusedCleanly() throws IOException, InterruptedException {
        Path log = folder.newFile().toPath();
        Process child = new ProcessBuilder(
                        Paths.get(System.getProperty("java.home"), "bin", "java")
                                .toString(),
                        "-Xmx256m",
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Mutations.class.getName(),
                        System.getProperty("mutations", "400"))
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            assertTrue("a reader hangs", child.waitFor(10, TimeUnit.MINUTES));
        } finally {
            child.destroyForcibly();
        }
        String output = Files.readString(log).replaceAll("(?m)^(NOTE: )?Picked up .*\\R", "");
        assertTrue(output, output.matches("[1-9]\\d* read, [1-9]\\d* refused\\R"));
    }
}
