package org.backstop.workbench.command;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Program;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.Stream;
import org.backstop.formats.export.Expectations;
import org.backstop.formats.export.NetworkJson;
import org.backstop.formats.export.Ofctl;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Writes a scheme's Program for plain Open vSwitch. */
@Command(name = "export", description = "Write the rules for plain Open vSwitch.")
final class ExportCommand extends SchemeCommand {
    private static final int MOST_LINK_PAIRS = 10_000;

    @Option(names = "--out", paramLabel = "DIR", required = true, description = "The folder to write to.")
    private Path out;

    @Option(names = "--expect", description = "Also write expected.json: who gets a packet under each single failure.")
    private boolean expect;

    @Option(names = "--link-pairs", paramLabel = "N", description = "With --expect: also N failures of two links.")
    private int linkPairs;

    @Override
    public Integer call() {
        if (linkPairs < 0 || linkPairs > MOST_LINK_PAIRS) {
            throw new BadInputException("--link-pairs must be from 0 to " + MOST_LINK_PAIRS + ", not " + linkPairs);
        }
        if (linkPairs > 0 && !expect) {
            throw new BadInputException("--link-pairs adds to expected.json, so it needs --expect");
        }
        Deployment deployment = deploy();
        Network network = deployment.problem().network();
        List<Stream> streams = deployment.problem().streams();
        Program program = deployment.program();
        NetworkJson names = new NetworkJson(network, streams);
        Map<String, String> files = new LinkedHashMap<>();
        for (Switch at : network.switches()) {
            files.put(NetworkJson.id(at) + ".groups", Ofctl.groups(program, at.id()));
            files.put(NetworkJson.id(at) + ".flows", Ofctl.flows(program, at.id()));
        }
        files.put(
                "network.json",
                names.toJson()
                                .put("linkMtu", deployment.layout().linkMtu())
                                .put("hostMtu", deployment.layout().hostMtu())
                                .toPrettyString()
                        + "\n");
        if (expect) {
            List<Failure> failures = Expectations.scenarios(network, linkPairs, inputs.seed());
            files.put("expected.json", Expectations.of(deployment, failures, names) + "\n");
        }
        Folder folder = new Folder(out);
        files.forEach(folder::write);
        describe(deployment);
        output.figure("folder", out);
        if (!deployment.plan().recoversInSwitches()) {
            output.note("These rules count on a controller for some failures; its reactions are not exported.");
        }
        return output.finish(withoutGaps(deployment.gaps()));
    }
}
