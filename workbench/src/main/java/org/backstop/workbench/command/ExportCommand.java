package org.backstop.workbench.command;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Program;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.traffic.Stream;
import org.backstop.workbench.export.Expectations;
import org.backstop.workbench.export.NetworkJson;
import org.backstop.workbench.export.Ofctl;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Writes a scheme's Program for plain Open vSwitch. */
@Command(name = "export", description = "Write the rules for plain Open vSwitch.")
final class ExportCommand extends SchemeCommand {
    @Option(names = "--out", paramLabel = "DIR", required = true, description = "The folder to write to.")
    private Path out;

    @Option(names = "--expect", description = "Also write expected.json: who gets a packet under each single failure.")
    private boolean expect;

    @Override
    public Integer call() {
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
            files.put("expected.json", Expectations.of(network, streams, program, deployment.layout(), names) + "\n");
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
