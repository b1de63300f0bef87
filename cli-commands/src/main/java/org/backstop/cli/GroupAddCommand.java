package org.backstop.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.Option;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.traffic.Header;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.TrafficCodec;

/** Declares a multicast group. */
@Service
@Command(
        scope = "onos",
        name = "backstop-group-add",
        description = "Declares a multicast group for Backstop to protect")
public class GroupAddCommand extends AddCommand {
    @Option(name = "--eth-type", description = "For an Ethernet group: goose, sv, ptp or a number such as 0x88b8")
    @Completion(EthTypeCompleter.class)
    String ethType;

    @Argument(index = 1, name = "address", required = true, description = "An IPv4, IPv6 or Ethernet multicast address")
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
        ObjectNode keys = sharedKeys();
        keys.put("address", address).put("source", source).put(Header.ETH_TYPE.key(), ethType);
        receivers.forEach(keys.putArray("receivers")::add);
        return TrafficCodec.decode(StreamKind.GROUP, keys);
    }
}
