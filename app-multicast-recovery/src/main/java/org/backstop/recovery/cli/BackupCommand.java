package org.backstop.recovery.cli;

import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.lifecycle.Service;

/** Lists a group's backup trees, or shows one. */
@Service
@Command(
        scope = "onos",
        name = "backstop-recovery-backup",
        description = "Lists a multicast-recovery group's backup trees, or shows the one for a link or a switch")
public class BackupCommand extends RecoveryCommand {
    @Argument(name = "group", required = true, description = "The group")
    @Completion(GroupCompleter.class)
    String group;

    @Argument(index = 1, name = "switch", description = "The switch that fails, or one end of the link")
    @Completion(SwitchCompleter.class)
    String end;

    @Argument(index = 2, name = "other", description = "The other end; SWITCH/PORT chooses among parallel links")
    @Completion(SwitchCompleter.class)
    String other;

    @Override
    protected void run() {
        Views views = views(group);
        print(end == null ? views.backups() : views.backup(end, other), "The tree has no links.");
    }
}
