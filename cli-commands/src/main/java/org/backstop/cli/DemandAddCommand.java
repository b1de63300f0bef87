package org.backstop.cli;

import com.google.common.base.Splitter;
import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.Option;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.traffic.StreamSpec;

/** Declares a unicast demand. */
@Service
@Command(
        scope = "onos",
        name = "backstop-demand-add",
        description = "Declares unicast traffic, in one direction, for Backstop to protect")
public class DemandAddCommand extends AddCommand {
    @Option(name = "--path", description = "Its primary path: the names of all its switches, with commas between")
    String path;

    @Option(name = "--udp-port", description = "Only UDP packets for this port")
    String udpPort;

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
        StreamSpec spec = StreamSpec.demand(name, from, to);
        spec = path == null ? spec : spec.withPath(Splitter.on(',').splitToList(path));
        return udpPort == null ? spec : spec.withUdpPort(number(spec, "udpPort", udpPort));
    }
}
