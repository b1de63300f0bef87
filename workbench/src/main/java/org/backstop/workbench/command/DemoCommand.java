package org.backstop.workbench.command;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.Resolution;
import org.backstop.core.traffic.Traffic;
import org.backstop.formats.read.NetworkFile;
import org.backstop.formats.read.NetworkFiles;
import org.backstop.formats.read.TrafficFiles;
import org.backstop.sandbox.Demo;
import org.backstop.sandbox.DemoTraffic;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code backstop demo}. */
@Command(name = "demo", description = "Runs the apps, their shell and the dashboard over a simulated network.")
final class DemoCommand implements Callable<Integer> {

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

        PrintWriter progress = spec.commandLine().getErr();

        Path path = file == null ? Home.example("nsfnet.gml") : file;
        NetworkFile read = NetworkFiles.read(path, encoding);
        Network network = read.network();
        List<String> assumptions = new ArrayList<>();
        read.assumptions().forEach(sentence -> assumptions.add(Output.assumption(path, sentence)));
        Traffic traffic = traffic(
                read,
                file == null && trafficFile == null ? Home.example("nsfnet-traffic.json") : trafficFile,
                assumptions);
        assumptions.forEach(progress::println);
        progress.println("Starting the apps...");
        Demo.serve(Home.apps(), network, traffic, port, spec.commandLine().getOut());
        return Workbench.FINE;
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
}
