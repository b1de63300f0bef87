package org.backstop.pcount.cli;

import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.core.text.Table;
import org.backstop.pcount.PcountService;

/** Shows the alarms. */
@Service
@Command(
        scope = "onos",
        name = "backstop-alarms",
        description = "Shows the links that are or were lossy, with the evidence")
public class AlarmsCommand extends BackstopCommand {
    @Override
    protected void run() {
        Table table = get(PcountService.class).alarms();
        print(outputJson() ? table : table.without("key"), "No link has been lossy.");
    }
}
