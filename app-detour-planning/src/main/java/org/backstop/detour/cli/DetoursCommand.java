package org.backstop.detour.cli;

import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.detour.DetourScheme;
import org.backstop.detour.plan.DetourPlan;

/** Shows a demand's detours. */
@Service
@Command(
        scope = "onos",
        name = "backstop-detours",
        description = "Shows the detour of a demand for each failure on its path")
public class DetoursCommand extends BackstopCommand {
    @Argument(index = 0, name = "name", description = "The demand", required = true)
    @Completion(DemandCompleter.class)
    private String name;

    @Override
    protected void run() {
        Deployment deployment = deployment(DetourScheme.NAME);
        print(
                Reports.detours(
                        (DetourPlan) deployment.plan(), stream(deployment, name).name()),
                "It crosses no link; backstop-stream says whether it is carried.");
    }
}
