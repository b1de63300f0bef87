package org.backstop.core.impl.watch;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Reachability;
import org.backstop.core.net.Switch;
import org.backstop.core.service.LinkHealth;
import org.backstop.core.traffic.Stream;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;

/** The health of a network's links and switches at one moment. */
public final class Health {
    private final Network network;
    private final List<LinkHealth> links;
    private final Failure down;
    private final Failure avoided;
    private final Set<Switch> disconnected;
    private final Map<ConnectPoint, LinkHealth.State> hostPorts;

    Health(
            Network network,
            List<LinkHealth> links,
            Failure down,
            Failure avoided,
            Set<Switch> disconnected,
            Map<ConnectPoint, LinkHealth.State> hostPorts) {
        this.hostPorts = Map.copyOf(hostPorts);
        this.network = network;
        this.links = ImmutableList.copyOf(links);
        this.down = down;
        this.avoided = avoided;
        this.disconnected = ImmutableSet.copyOf(disconnected);
    }

    public Network network() {
        return network;
    }

    /** The links that are not simply up. */
    public List<LinkHealth> links() {
        return links;
    }

    /** What is known to carry no packets. */
    public Failure down() {
        return down;
    }

    /** What plans must not use: all that is down, and silent, lossy or held links for which there is another way. */
    public Failure avoided() {
        return avoided;
    }

    /** The switches without a control connection, whether they have failed or go on forwarding. */
    public Set<Switch> disconnected() {
        return disconnected;
    }

    /** Whether the switch has neither a control connection nor a link, so that its rules do not matter. */
    public boolean isGone(DeviceId device) {
        return !disconnected.isEmpty()
                && network.findSwitch(device)
                        .filter(s -> disconnected.contains(s) && down.cables().containsAll(network.cablesAt(s)))
                        .isPresent();
    }

    /** Whether that port of a host with two is down. The port of any other host is not watched. */
    public boolean isDown(ConnectPoint hostPort) {
        return hostPorts.get(hostPort) == LinkHealth.State.DOWN;
    }

    public boolean hasHostPortDown() {
        return hostPorts.containsValue(LinkHealth.State.DOWN);
    }

    /** The streams with each receiver that has two ports at the better one: up, within reach, and not held down. */
    public List<Stream> atBestPorts(List<Stream> streams) {
        if ((hostPorts.isEmpty() && avoided.isEmpty())
                || network.hosts().stream().allMatch(host -> host.locations().size() == 1)) {
            return streams;
        }
        Reachability left = new Reachability(network, avoided);
        return streams.stream()
                .map(stream -> stream.servedAt(Comparator.comparing((Endpoint port) -> isDown(port.location()))
                        .thenComparing(port -> !left.connects(stream.source().attachment(), port.attachment()))
                        .thenComparing(port -> hostPorts.containsKey(port.location()))))
                .collect(ImmutableList.toImmutableList());
    }

    /** Whether any link, or port of a host with two, is in that state. */
    public boolean has(LinkHealth.State state) {
        return hostPorts.containsValue(state) || links.stream().anyMatch(link -> link.state() == state);
    }

    /** Whether a scheme would see no difference. */
    public boolean sameAs(Health other) {
        return network == other.network
                && down.equals(other.down)
                && avoided.equals(other.avoided)
                && hostPorts.equals(other.hostPorts)
                && disconnected.equals(other.disconnected);
    }
}
