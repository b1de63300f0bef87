package org.backstop.workbench.read;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.util.List;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.traffic.Traffic;

/** What a network file holds, and what had to be assumed to read it. */
public final class NetworkFile {
    private final String format;
    private final Network network;
    private final Traffic demands;
    private final List<Switch> terminals;
    private final List<String> assumptions;

    NetworkFile(String format, Network network, Traffic demands, List<Switch> terminals, List<String> assumptions) {
        this.format = format;
        this.network = network;
        this.demands = demands;
        this.terminals = ImmutableList.copyOf(terminals);
        this.assumptions = ImmutableList.copyOf(assumptions);
    }

    /** The same, with assumptions that were made before the reader started. */
    NetworkFile after(List<String> earlier) {
        return new NetworkFile(
                format, network, demands, terminals, ImmutableList.copyOf(Iterables.concat(earlier, assumptions)));
    }

    /** The same, with a changed form of the network. */
    public NetworkFile with(Network changed) {
        return new NetworkFile(format, changed, demands, terminals, assumptions);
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

    /** Whole sentences. */
    public List<String> assumptions() {
        return assumptions;
    }
}
