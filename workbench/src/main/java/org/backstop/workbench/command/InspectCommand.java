package org.backstop.workbench.command;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.text.Names;
import org.backstop.formats.export.NetworkJson;
import org.backstop.formats.read.NetworkFile;
import org.backstop.formats.read.NetworkFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Says what was read from a file, and where the network is weak. */
@Command(name = "inspect", description = "Say what was read, what was assumed, and where the network is weak.")
final class InspectCommand implements Callable<Integer> {
    @Mixin
    private Output output;

    @Parameters(paramLabel = "FILE", description = "The network.")
    private Path path;

    @Option(names = "--encoding", paramLabel = "NAME", description = Inputs.ENCODING_HELP)
    private Charset encoding;

    @Option(names = "--layout", description = "Print the switches, links and hosts instead, as export's network.json.")
    private boolean layout;

    @Override
    public Integer call() {
        NetworkFile file = NetworkFiles.read(path, encoding);
        Network network = file.network();
        output.assumed(path, file.assumptions());
        if (layout) {
            return output.document(new NetworkJson(network, List.of()).toJson().toPrettyString());
        }
        WeakPoints weak = new WeakPoints(network);
        output.figure("format", file.format());
        output.figure("switches", network.switches().size());
        output.figure("links", network.cables().size());
        output.figure("parallelLinks", weak.parallelLinks());
        output.figure(
                "oneWayLinks",
                network.cables().stream()
                        .filter(cable -> cable.arcs().size() == 1)
                        .count());
        output.figure("hosts", network.hosts().size());
        output.figure("demands", file.demands().specs().size());
        output.figure(
                "withoutPosition",
                network.switches().stream()
                        .filter(at -> at.position().isEmpty())
                        .count());
        output.figure("parts", weak.parts());
        output.list("bridges", "Links whose loss splits the network", weak.bridges());
        output.list("cutVertices", "Switches whose loss splits the network", weak.cutVertices());
        output.list(
                "repeatedNames", "Names that several switches share (use an id in traffic)", repeatedNames(network));
        if (weak.parts() == 1 && weak.bridges().isEmpty() && weak.cutVertices().isEmpty()) {
            output.verdict("No single failure splits this network.");
        }
        return output.finish(true);
    }

    private static List<String> repeatedNames(Network network) {
        return network.switches().stream().collect(groupingBy(Switch::name, TreeMap::new, toList())).values().stream()
                .filter(same -> same.size() > 1)
                .map(same -> Names.quote(same.get(0).name()) + ": "
                        + same.stream().map(at -> at.id().toString()).collect(joining(", ")))
                .collect(toList());
    }
}
