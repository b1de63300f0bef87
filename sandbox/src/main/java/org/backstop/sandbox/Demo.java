package org.backstop.sandbox;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.backstop.core.net.Network;
import org.backstop.core.traffic.Traffic;
import org.jline.reader.Candidate;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;

/** Runs the sandbox for a person: with its dashboard, and its shell on the console. */
public final class Demo {
    private static final String GUI = "org.backstop.gui";

    private Demo() {}

    /** Returns when the user leaves or the process is stopped. Port 0 is any free one. */
    public static void serve(List<Path> apps, Network network, Traffic traffic, int port, PrintWriter out)
            throws Exception {
        CountDownLatch closed = new CountDownLatch(1);
        try (Sandbox sandbox = new Sandbox(apps, network, DemoTraffic.learning(traffic));
                Shell shell = new Shell(sandbox);
                WebServer web = sandbox.bundles().containsKey(GUI)
                        ? new WebServer(sandbox.bundles().get(GUI), port)
                        : null) {
            out.printf(
                    "This network is simulated: %d switches, %d links, %d streams."
                            + " No ONOS and no real switch is running.%n",
                    network.switches().size(),
                    network.cables().size(),
                    traffic.specs().size());
            out.println(
                    web == null
                            ? "There is no dashboard, since the GUI's .oar file is missing."
                            : "Dashboard: " + web.url());
            out.println("Try backstop-status, then fail SWITCH, then backstop-events; or viewers on."
                    + " help lists all commands.");
            CountDownLatch stop = new CountDownLatch(1);
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                stop.countDown();
                com.google.common.util.concurrent.Uninterruptibles.awaitUninterruptibly(closed, 15, TimeUnit.SECONDS);
            }));
            Thread console = new Thread(() -> converse(shell, out, stop), "sandbox-console");
            console.setDaemon(true);
            console.start();
            stop.await();
        } finally {
            closed.countDown();
        }
    }

    /** The end of the input stops the demo only at a terminal. */
    @SuppressWarnings("SystemConsoleNull")
    private static void converse(Shell shell, PrintWriter out, CountDownLatch stop) {
        Supplier<String> lines = System.console() == null ? piped() : prompted(shell);
        for (String line = lines.get(); line != null; line = lines.get()) {
            if (line.strip().matches("exit|quit|logout")) {
                stop.countDown();
                return;
            }
            out.print(shell.execute(line));
            out.flush();
        }
    }

    private static Supplier<String> piped() {
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        return () -> {
            try {
                return in.readLine();
            } catch (IOException closed) {
                return null;
            }
        };
    }

    private static Supplier<String> prompted(Shell shell) {
        LineReader reader = LineReaderBuilder.builder()
                .completer((unused, line, candidates) ->
                        shell.complete(line.line(), line.cursor()).forEach(word -> candidates.add(new Candidate(word))))
                .build();
        return () -> {
            try {
                return reader.readLine("sandbox> ");
            } catch (EndOfFileException | UserInterruptException e) {
                return "exit";
            }
        };
    }
}
