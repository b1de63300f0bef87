package org.backstop.recovery.cli;

import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;

/** Shows how full the tables are. */
@Service
@Command(
        scope = "onos",
        name = "backstop-recovery-rules",
        description = "Shows multicast-recovery's rules on each switch, beside the budget")
public class RulesCommand extends RecoveryCommand {
    @Override
    protected void run() {
        print(plan().ruleTable(), "There are no rules.");
    }
}
