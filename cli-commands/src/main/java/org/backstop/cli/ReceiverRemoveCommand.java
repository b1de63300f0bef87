package org.backstop.cli;

import java.util.List;
import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.service.StreamEdits;
import org.backstop.core.traffic.StreamSpec;

/** Removes receivers from a running group. */
@Service
@Command(scope = "onos", name = "backstop-receiver-remove", description = "Removes receivers from a running group")
public class ReceiverRemoveCommand extends ReceiverCommand {
    @Argument(
            index = 1,
            name = "receivers",
            required = true,
            multiValued = true,
            description = "As the group names them")
    @Completion(ReceiverCompleter.class)
    List<String> receivers;

    @Override
    protected StreamSpec edit(StreamEdits edits) {
        return edits.removeReceivers(group, receivers);
    }
}
