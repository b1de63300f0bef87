package org.backstop.detour.cli;

import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.detour.DetourScheme;
import org.backstop.detour.plan.DetourPlan;

/** Shows each link's worst load. */
@Service
@Command(
        scope = "onos",
        name = "backstop-detour-loads",
        description = "Shows each link's worst load over all single failures")
public class LoadsCommand extends BackstopCommand {
    @Override
    protected void run() {
        print(Reports.loads((DetourPlan) deployment(DetourScheme.NAME).plan()), "There are no links.");
    }
}
