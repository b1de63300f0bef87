package org.backstop.formats.read;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.Traffic;
import org.onlab.packet.Ip4Address;

/** What a network file holds, and what had to be assumed to read it. */
public final class NetworkFile {
    private final String format;
    private final Network network;
    private final Traffic demands;
    private final List<Switch> terminals;
    private final Map<String, Ip4Address> hostAddresses;
    private final List<String> assumptions;

    NetworkFile(
            String format,
            Network network,
            Traffic demands,
            List<Switch> terminals,
            Map<String, Ip4Address> hostAddresses,
            List<String> assumptions) {
        this.format = format;
        this.network = network;
        this.demands = demands;
        this.terminals = ImmutableList.copyOf(terminals);
        this.hostAddresses = Map.copyOf(hostAddresses);
        this.assumptions = ImmutableList.copyOf(assumptions);
    }

    /** The same, with assumptions that were made before the reader started. */
    NetworkFile after(List<String> earlier) {
        return new NetworkFile(
                format,
                network,
                demands,
                terminals,
                hostAddresses,
                ImmutableList.copyOf(Iterables.concat(earlier, assumptions)));
    }

    /** The same, with a changed form of the network. */
    public NetworkFile with(Network changed) {
        return new NetworkFile(format, changed, demands, terminals, hostAddresses, assumptions);
    }

    /** The name of the format, for people. */
    public String format() {
        return format;
    }

    public Network network() {
        return network;
    }

    /** The traffic that the file itself declares; often none. */
    public Traffic demands() {
        return demands;
    }

    /** The terminals of a Steiner tree instance; otherwise empty. */
    public List<Switch> terminals() {
        return terminals;
    }

    /** The address of the host of that name, if the file names its hosts. */
    Optional<Ip4Address> hostNamed(String name) {
        return Optional.ofNullable(hostAddresses.get(Names.fold(name)));
    }

    /** Whole sentences. */
    public List<String> assumptions() {
        return assumptions;
    }
}
