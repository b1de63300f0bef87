package org.backstop.recovery.cli;

import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.service.BackstopService;

/** Shows how full the tables are. */
@Service
@Command(
        scope = "onos",
        name = "backstop-recovery-rules",
        description = "Shows multicast-recovery's rules on each switch, beside the budget")
public class RulesCommand extends RecoveryCommand {
    @Override
    protected void run(BackstopService backstop) {
        print(plan(backstop).ruleTable(), "There are no rules.");
    }
}
