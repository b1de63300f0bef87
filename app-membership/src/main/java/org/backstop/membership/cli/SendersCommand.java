package org.backstop.membership.cli;

import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.membership.MembershipService;

/** Lists the hosts that send to learnt groups. */
@Service
@Command(scope = "onos", name = "backstop-senders", description = "Lists the hosts that send to learnt groups")
public class SendersCommand extends BackstopCommand {
    @Override
    protected void run() {
        print(get(MembershipService.class).senders(), "No host sends to a group in the learnt ranges.");
    }
}
