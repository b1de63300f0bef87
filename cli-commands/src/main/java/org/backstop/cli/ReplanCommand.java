package org.backstop.cli;

import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.service.BackstopService;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.core.text.Table;

/** Gives every stream its best route again. */
@Service
@Command(
        scope = "onos",
        name = "backstop-replan",
        description = "Plans all streams afresh, and moves them" + " without loss")
public class ReplanCommand extends BackstopCommand {
    @Override
    protected void run(BackstopService backstop) {
        backstop.planAfresh();
        Table schemes = new Table("replanning");
        backstop.schemes().forEach(scheme -> schemes.add(scheme.name()));
        print(schemes, "No scheme is active.");
    }
}
