package org.backstop.cli;

import java.util.List;
import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.traffic.StreamSpec;

/** Declares a multicast group. */
@Service
@Command(
        scope = "onos",
        name = "backstop-group-add",
        description = "Declares a multicast group for Backstop to protect")
public class GroupAddCommand extends AddCommand {
    @Argument(index = 1, name = "address", required = true, description = "The group's IPv4 address")
    String address;

    @Argument(
            index = 2,
            name = "source",
            required = true,
            description = "A host's address or id, a connect point, or a switch's name")
    @Completion(EndpointCompleter.class)
    String source;

    @Argument(index = 3, name = "receivers", required = true, multiValued = true, description = "Named like the source")
    @Completion(EndpointCompleter.class)
    List<String> receivers;

    @Override
    protected StreamSpec spec() {
        return StreamSpec.group(name, address, source, receivers);
    }
}
