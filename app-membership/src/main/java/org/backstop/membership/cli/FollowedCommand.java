package org.backstop.membership.cli;

import static org.backstop.core.shell.CoreServices.streamService;

import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.membership.MembershipService;

/** Lists the followed routes and intents, and why any is left alone. */
@Service
@Command(
        scope = "onos",
        name = "backstop-followed",
        description = "Lists the followed routes and intents, and why any is left alone")
public class FollowedCommand extends BackstopCommand {
    @Override
    protected void run() {
        print(
                get(MembershipService.class).followed(),
                streamService().traffic().follow().isEmpty()
                        ? "Nothing is followed. Say what with backstop-follow."
                        : "ONOS has no route or intent of those that are followed.");
    }
}
