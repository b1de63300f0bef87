package org.backstop.cli;

import java.util.List;
import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.service.StreamEdits;
import org.backstop.core.traffic.StreamSpec;

/** Adds receivers to a running group. */
@Service
@Command(scope = "onos", name = "backstop-receiver-add", description = "Adds receivers to a running group")
public class ReceiverAddCommand extends ReceiverCommand {
    @Argument(
            index = 1,
            name = "receivers",
            required = true,
            multiValued = true,
            description = "A host's address or id, a connect point, or a switch's name")
    @Completion(EndpointCompleter.class)
    List<String> receivers;

    @Override
    protected StreamSpec edit(StreamEdits edits) {
        return edits.addReceivers(group, receivers);
    }
}
