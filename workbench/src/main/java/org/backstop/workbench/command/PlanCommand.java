package org.backstop.workbench.command;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.text.BadInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Plans and summarises. */
@Command(name = "plan", description = "Plan and summarise.")
final class PlanCommand extends SchemeCommand {
    @Option(names = "--out", paramLabel = "FILE", description = "Save the plan for ONOS, if the scheme can load one.")
    private Path out;

    @Override
    public Integer call() {
        Deployment deployment = deploy();
        if (out != null) {
            JsonNode saved = Schemes.offlinePlanner(deployment.scheme())
                    .flatMap(planner -> planner.save(deployment))
                    .orElseThrow(() -> new BadInputException(deployment.scheme().name()
                            + " always plans inside ONOS, so there is nothing to save; 'export' writes its rules"));
            output.note("The plan is in " + Folder.write(out, saved.toPrettyString() + "\n") + ".");
        }
        describe(deployment);
        output.figure("recoversInSwitches", deployment.plan().recoversInSwitches());
        deployment.plan().summary().forEach(output::figure);
        return output.finish(withoutGaps(deployment.gaps()));
    }
}
