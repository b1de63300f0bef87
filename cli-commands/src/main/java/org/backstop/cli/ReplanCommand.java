package org.backstop.cli;

import static org.backstop.core.shell.CoreServices.verificationService;

import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.core.text.Table;

/** Gives every stream its best route again. */
@Service
@Command(
        scope = "onos",
        name = "backstop-replan",
        description = "Plans all streams afresh, and moves them without loss")
public class ReplanCommand extends BackstopCommand {
    @Override
    protected void run() {
        verificationService().planAfresh();
        Table schemes = new Table("replanning");
        verificationService().schemes().forEach(scheme -> schemes.add(scheme.name()));
        print(schemes, "No scheme is active.");
    }
}
