package org.backstop.frr.cli;

import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.net.Lookup;
import org.backstop.core.net.Switch;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.frr.FrrScheme;
import org.backstop.frr.plan.FrrPlan;
import org.backstop.frr.plan.Protection;

/** Shows what stands ready around one switch. */
@Service
@Command(
        scope = "onos",
        name = "backstop-protection",
        description = "Shows how frr-multicast gets round a switch and the links into it")
public class ProtectionCommand extends BackstopCommand {
    @Argument(name = "switch", description = "Name or id of a switch", required = true)
    @Completion(SwitchCompleter.class)
    private String name;

    @Override
    protected void run() {
        Protection protection = ((FrrPlan) deployment(FrrScheme.NAME).plan()).protection();
        Switch at = new Lookup(protection.network()).switchNamed(name);
        print(ProtectionTable.around(at, protection), at + " has no links in use");
    }
}
