package org.backstop.sandbox;

import static java.util.stream.Collectors.toList;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Reachability;
import org.backstop.core.testing.BuiltSchemes;
import org.backstop.core.testing.Networks;
import org.backstop.core.traffic.Stream;
import org.junit.Assume;
import org.junit.rules.ExternalResource;

/** The .oar files of this build at work on NSFNET, with a stream of every scheme. */
final class RunningSandbox extends ExternalResource {
    final Network network = Networks.nsfnet();
    Sandbox sandbox;
    Shell shell;

    @Override
    protected void before() throws Exception {
        List<Path> archives;
        try (java.util.stream.Stream<Path> files =
                Files.find(Paths.get(".."), 3, (file, is) -> file.toString().endsWith(".oar"))) {
            archives = files.collect(toList());
        }
        if (archives.isEmpty()) {
            System.out.println("Skipped: the sandbox runs the .oar files, and none is built; use mvn verify");
        }
        Assume.assumeFalse(archives.isEmpty());
        sandbox = new Sandbox(archives, network, DemoTraffic.generate(network, BuiltSchemes.all(), 1));
        shell = new Shell(sandbox);
        shell.execute("cfg set org.backstop.core.impl.BackstopManager holdDownMs 100");
        shell.execute("cfg set org.backstop.core.impl.BackstopManager replanDelayMs 50");
        shell.execute("cfg set org.backstop.core.impl.BackstopManager drainMs 5");
        settle();
    }

    @Override
    protected void after() {
        shell.close();
        sandbox.close();
    }

    JsonNode json(String line) {
        String printed = shell.execute(line.replaceFirst("\\S+", "$0 -j"));
        try {
            return new ObjectMapper().readTree(printed);
        } catch (IOException e) {
            throw new AssertionError(line + " printed " + printed, e);
        }
    }

    /** Waits until the check passes; after two minutes its failure stands. */
    static void eventually(Runnable check) {
        long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(2);
        while (true) {
            try {
                check.run();
                return;
            } catch (AssertionError e) {
                if (System.nanoTime() > deadline) {
                    throw e;
                }
                com.google.common.util.concurrent.Uninterruptibles.sleepUninterruptibly(30, TimeUnit.MILLISECONDS);
            }
        }
    }

    /**
     * Waits until nothing is pending and, in the simulated switches, every receiver with a path gets one clean copy.
     */
    void settle() {
        eventually(() -> {
            JsonNode status = json("backstop-status");
            assertTrue(status.toString(), status.path("settled").asBoolean());
            status.path("schemes")
                    .forEach(scheme -> assertEquals("", scheme.path("problem").asText()));
            Failure failure = sandbox.simulated().failure();
            Fabric fabric =
                    Fabric.of(network, sandbox.simulated().tables().program()).under(failure);
            Reachability reach = new Reachability(network, failure);
            for (Stream stream : sandbox.simulated().streams()) {
                Trace trace = fabric.send(stream);
                boolean twice = stream.spec().scheme().orElse("").equals("live-live");
                int due = twice && stream.twin().isEmpty() ? 2 : 1;
                assertTrue(trace.toString(), trace.isSafe(due));
                for (int r = 0; r < stream.receivers().size(); r++) {
                    boolean path = reach.connects(
                            stream.source().attachment(),
                            stream.receivers().get(r).attachment());
                    assertEquals(stream + " under " + failure + ": " + trace, path ? due : 0, trace.copies(r));
                }
            }
        });
    }

    /** The first link of a stream's route, as the two words that name it. */
    String firstLink(String stream) {
        JsonNode arc = json("backstop-stream " + stream).path("route").get(0);
        return arc.path("src").asText() + " " + arc.path("dst").asText();
    }
}
