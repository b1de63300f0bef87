package org.backstop.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Splitter;
import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.Option;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.traffic.Header;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.TrafficCodec;

/** Declares a unicast demand. */
@Service
@Command(scope = "onos", name = "backstop-demand-add", description = "Declares unicast traffic for Backstop to protect")
public class DemandAddCommand extends AddCommand {
    @Option(name = "--path", description = "Its primary path: the names of all its switches, with commas between")
    String path;

    @Option(name = "--both-ways", description = "Carries the replies too")
    boolean bothWays;

    @Option(name = "--destination-prefix", description = "The receivers' addresses, if they are behind a router")
    @Completion(AddressCompleter.class)
    String destinationPrefix;

    @Argument(
            index = 1,
            name = "from",
            required = true,
            description = "A host's address or id, a connect point, or a switch's name")
    @Completion(EndpointCompleter.class)
    String from;

    @Argument(index = 2, name = "to", required = true, description = "Named in the same way")
    @Completion(EndpointCompleter.class)
    String to;

    @Override
    protected StreamSpec spec() {
        ObjectNode keys = sharedKeys();
        keys.put("from", from).put("to", to).put("bothWays", bothWays);
        keys.put(Header.DESTINATION_PREFIX.key(), destinationPrefix);
        if (path != null) {
            Splitter.on(',').split(path).forEach(keys.putArray("path")::add);
        }
        return TrafficCodec.decode(StreamKind.DEMAND, keys);
    }
}
