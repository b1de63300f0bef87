package org.backstop.core.traffic;

import com.google.common.collect.ImmutableList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Switch;
import org.onlab.packet.Ethernet;
import org.onlab.packet.IPv4;
import org.onlab.packet.Ip4Address;
import org.onlab.packet.MacAddress;
import org.onlab.packet.TpPort;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.TrafficSelector;

/** A declared stream whose end points have been found in a network. */
public final class Stream {
    private final StreamSpec spec;
    private final Endpoint source;
    private final List<Endpoint> receivers;
    private final List<Switch> path;
    private final Map<Long, Integer> receiverByPort = new HashMap<>();

    Stream(StreamSpec spec, Endpoint source, List<Endpoint> receivers, List<Switch> path) {
        this.spec = spec;
        this.source = source;
        this.receivers = ImmutableList.copyOf(receivers);
        this.path = ImmutableList.copyOf(path);
        receivers.forEach(
                r -> receiverByPort.put(portKey(r.attachment(), r.port().toLong()), receiverByPort.size()));
    }

    private static long portKey(Switch at, long port) {
        return port << 24 | at.index();
    }

    /** The place in {@link #receivers()} of the receiver on that port of a switch of the same snapshot, or -1. */
    public int receiverAt(Switch at, long port) {
        return receiverByPort.getOrDefault(portKey(at, port), -1);
    }

    /** The declaration, with the bandwidth and the delay budget. */
    public StreamSpec spec() {
        return spec;
    }

    public String name() {
        return spec.name();
    }

    /** A group's source may be a bare port without addresses; the ends of a demand always have both. */
    public Endpoint source() {
        return source;
    }

    /** At least one, each on a port of its own that is not the source's. Several may share a switch. */
    public List<Endpoint> receivers() {
        return receivers;
    }

    /** The primary path that the operator chose, from the first switch to the last; or empty. */
    public List<Switch> path() {
        return path;
    }

    /** The group's address, or that of the demand's receiver. */
    public Ip4Address destination() {
        return spec.address().orElseGet(() -> receivers.get(0).ip().orElseThrow());
    }

    /** The Ethernet destination that packets have when they come, and must have again when they leave. */
    public MacAddress destinationMac() {
        return spec.address()
                .map(group -> MacAddress.valueOf(0x01005e000000L | (group.toInt() & 0x7fffff)))
                .orElseGet(() -> receivers.get(0).mac().orElseThrow());
    }

    /**
     * Matches the stream's packets by their IPv4 and UDP headers, as they are at any switch. Add the source's port for
     * the rule that lets them in. Two groups may share an address if their sources differ, and a source that is a bare
     * port has no address, so past the first switch only a tag is sure to tell streams apart.
     */
    public TrafficSelector.Builder match() {
        TrafficSelector.Builder match = DefaultTrafficSelector.builder()
                .matchEthType(Ethernet.TYPE_IPV4)
                .matchIPDst(destination().toIpPrefix());
        source.ip().ifPresent(ip -> match.matchIPSrc(ip.toIpPrefix()));
        spec.udpPort()
                .ifPresent(port -> match.matchIPProtocol(IPv4.PROTOCOL_UDP).matchUdpDst(TpPort.tpPort(port)));
        return match;
    }

    /** Whether some packet that enters the network belongs to both streams. */
    boolean overlaps(Stream other) {
        return source.location().equals(other.source.location())
                && destination().equals(other.destination())
                && mayAgree(source.ip(), other.source.ip())
                && mayAgree(spec.udpPort(), other.spec.udpPort());
    }

    private static <T> boolean mayAgree(Optional<T> a, Optional<T> b) {
        return a.isEmpty() || b.isEmpty() || a.equals(b);
    }

    @Override
    public boolean equals(Object other) {
        if (!(other instanceof Stream)) {
            return false;
        }
        Stream that = (Stream) other;
        return this == that
                || (spec.equals(that.spec)
                        && source.equals(that.source)
                        && receivers.equals(that.receivers)
                        && path.equals(that.path));
    }

    @Override
    public int hashCode() {
        return spec.hashCode();
    }

    @Override
    public String toString() {
        return spec.toString();
    }
}
