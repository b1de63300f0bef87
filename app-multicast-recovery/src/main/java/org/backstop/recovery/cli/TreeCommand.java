package org.backstop.recovery.cli;

import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.lifecycle.Service;

/** Shows a group's primary tree. */
@Service
@Command(scope = "onos", name = "backstop-recovery-tree", description = "Shows a multicast-recovery group's tree")
public class TreeCommand extends RecoveryCommand {
    @Argument(name = "group", required = true, description = "The group")
    @Completion(GroupCompleter.class)
    String group;

    @Override
    protected void run() {
        print(views(group).primary(), "The tree has no links.");
    }
}
