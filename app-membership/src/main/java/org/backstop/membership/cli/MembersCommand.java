package org.backstop.membership.cli;

import static org.backstop.core.shell.CoreServices.streamService;

import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Option;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.membership.MembershipService;

/** Lists the groups that hosts have joined. */
@Service
@Command(scope = "onos", name = "backstop-members", description = "Lists the groups that hosts have joined")
public class MembersCommand extends BackstopCommand {
    @Option(name = "--counters", description = "Shows how many reports were taken, malformed or refused instead")
    boolean counters;

    @Override
    protected void run() {
        MembershipService membership = get(MembershipService.class);
        print(
                counters ? membership.counters() : membership.members(),
                streamService().traffic().learn().isEmpty()
                        ? "Nothing is learnt. Name a range of groups with backstop-learn."
                        : "No host has joined a group in the learnt ranges.");
    }
}
