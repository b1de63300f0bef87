package org.backstop.cli;

import static org.backstop.core.shell.CoreServices.statusService;
import static org.backstop.core.shell.CoreServices.streamService;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.Option;
import org.backstop.core.service.StreamStatus;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.Header;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.TrafficCodec;

/** What declaring a group and declaring a demand share. The reader of the traffic document checks the values. */
public abstract class AddCommand extends BackstopCommand {
    @Option(name = "--scheme", description = "The scheme that protects it; by default the first active one that fits")
    @Completion(SchemeCompleter.class)
    String scheme;

    @Option(name = "--twin", description = "Another stream with the same content, whose way live-live keeps apart")
    @Completion(StreamCompleter.class)
    String twin;

    @Option(name = "--mbps", description = "Its bandwidth")
    String mbps;

    @Option(name = "--max-delay-ms", description = "The longest that a packet may take")
    String maxDelayMs;

    @Option(name = "--vlan", description = "Only this VLAN; 0 takes untagged and priority-tagged frames")
    @Completion(VlanCompleter.class)
    String vlan;

    @Option(name = "--source-mac", description = "The sender's Ethernet address, where ONOS knows no host")
    @Completion(MacCompleter.class)
    String sourceMac;

    @Option(name = "--source-prefix", description = "The senders' addresses, if they are behind a router")
    @Completion(AddressCompleter.class)
    String sourcePrefix;

    @Option(name = "--protocol", description = "Only this IP protocol, by name or number")
    @Completion(ProtocolCompleter.class)
    String protocol;

    @Option(name = "--udp-port", description = "Only UDP packets for this port")
    String udpPort;

    @Option(name = "--tcp-port", description = "Only TCP packets for this port")
    String tcpPort;

    @Option(name = "--dscp", description = "Only this code point, by name or number")
    @Completion(DscpCompleter.class)
    String dscp;

    @Argument(index = 0, name = "name", required = true, description = "A name for the stream")
    String name;

    /** The stream, with or without the {@linkplain #sharedKeys options that both kinds have}. */
    protected abstract StreamSpec spec();

    /** As keys of the traffic document; those that were not given are null. */
    ObjectNode sharedKeys() {
        return mapper().createObjectNode()
                .put("name", name)
                .put("scheme", scheme)
                .put("twin", twin)
                .put("mbps", mbps)
                .put("maxDelayMs", maxDelayMs)
                .put(Header.VLAN.key(), vlan)
                .put(Header.SOURCE_MAC.key(), sourceMac)
                .put(Header.SOURCE_PREFIX.key(), sourcePrefix)
                .put(Header.PROTOCOL.key(), protocol)
                .put(Header.UDP_PORT.key(), udpPort)
                .put(Header.TCP_PORT.key(), tcpPort)
                .put(Header.DSCP.key(), dscp);
    }

    @Override
    protected void run() {
        StreamSpec own = spec();
        StreamSpec added =
                streamService().add(TrafficCodec.decode(own.kind(), sharedKeys().setAll(TrafficCodec.encode(own))));
        if (outputJson()) {
            print("%s", TrafficCodec.encode(added));
            return;
        }
        print("Added %s, protected by %s.", added, added.scheme().orElseThrow());
        statusService().status().streams().stream()
                .filter(stream -> stream.spec().equals(added) && stream.state() == StreamStatus.State.WAITING)
                .forEach(stream -> print("It waits: %s", Names.printable(String.join("; ", stream.reasons()))));
    }
}
