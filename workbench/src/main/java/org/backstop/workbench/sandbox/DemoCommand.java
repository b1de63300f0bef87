package org.backstop.workbench.sandbox;

import com.google.auto.service.AutoService;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.Resolution;
import org.backstop.core.traffic.Traffic;
import org.backstop.workbench.command.Output;
import org.backstop.workbench.command.Schemes;
import org.backstop.workbench.command.Subcommand;
import org.backstop.workbench.install.AppArchive;
import org.backstop.workbench.read.NetworkFile;
import org.backstop.workbench.read.NetworkFiles;
import org.backstop.workbench.read.TrafficFiles;
import org.jline.reader.Candidate;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code backstop demo}. */
@AutoService(Subcommand.class)
@Command(name = "demo", description = "Runs the apps, their shell and the dashboard over a simulated network.")
public final class DemoCommand implements Subcommand {
    private static final String GUI = "org.backstop.gui";

    @Parameters(arity = "0..1", paramLabel = "FILE", description = "The network (default: NSFNET).")
    private Path file;

    @Option(names = "--traffic", paramLabel = "FILE", description = "The streams (default: one for each scheme).")
    private Path trafficFile;

    @Option(names = "--port", paramLabel = "N", description = "On loopback; 0 for any free one (default: 8181).")
    private int port = 8181;

    @Option(names = "--seed", paramLabel = "S", description = "For the generated streams (default: 1).")
    private long seed = 1;

    @Option(names = "--encoding", paramLabel = "NAME", description = "The code page of files that are not Unicode.")
    private java.nio.charset.Charset encoding;

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() throws Exception {
        if (port < 0 || port > 0xffff) {
            throw new BadInputException("--port must be from 0 to 65535, not " + port);
        }
        PrintWriter out = spec.commandLine().getOut();
        PrintWriter progress = spec.commandLine().getErr();
        Path examples = Paths.get(System.getProperty("backstop.home", "."), "examples");
        Path path = file == null ? examples.resolve("nsfnet.gml") : file;
        NetworkFile read = NetworkFiles.read(path, encoding);
        Network network = read.network();
        List<String> assumptions = new ArrayList<>();
        read.assumptions().forEach(sentence -> assumptions.add(Output.assumption(path, sentence)));
        Traffic traffic = traffic(
                read,
                file == null && trafficFile == null ? examples.resolve("nsfnet-traffic.json") : trafficFile,
                assumptions);
        assumptions.forEach(progress::println);
        progress.println("Starting the apps...");
        CountDownLatch closed = new CountDownLatch(1);
        try (Sandbox sandbox = new Sandbox(AppArchive.own(), network, DemoTraffic.learning(traffic));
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
        return 0;
    }

    private Traffic traffic(NetworkFile read, Path from, List<String> assumptions) {
        Network network = read.network();
        List<Scheme<?>> schemes = new ArrayList<>(Schemes.all());
        schemes.sort(Comparator.comparingInt(Scheme::slot));
        if (from == null) {
            return DemoTraffic.generate(network, schemes, seed);
        }
        Traffic traffic =
                TrafficFiles.read(from, read, encoding, sentence -> assumptions.add(Output.assumption(from, sentence)));
        try {
            Resolution.of(traffic, network).orThrow();
            traffic.specs().forEach(stream -> stream.scheme().ifPresent(Schemes::named));
        } catch (BadInputException e) {
            throw e.at(from.toString());
        }
        return DemoTraffic.share(traffic, schemes);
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
