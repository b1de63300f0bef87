package org.backstop.core.traffic;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.Iterables;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.onlab.packet.Ip4Address;

/** A stream as the operator declared it, with its end points still names. Immutable, and sound in itself. */
public final class StreamSpec {
    private static final int LONGEST_NAME = 200;

    private final StreamKind kind;
    private final String name;
    private final String source;
    private final List<String> receivers;
    private Ip4Address address;
    private String scheme;
    private Double mbps;
    private Double maxDelayMs;
    private Integer udpPort;
    private List<String> path = List.of();

    private StreamSpec(StreamKind kind, String name, String source, List<String> receivers) {
        this.kind = kind;
        this.name = name.strip();
        if (this.name.isEmpty()
                || name.length() > LONGEST_NAME
                || !Names.printable(name).equals(name)) {
            throw new BadInputException("a " + kind + " needs a name of 1 to " + LONGEST_NAME
                    + " characters on one line, not " + Names.quote(name));
        }
        this.source = source.strip();
        this.receivers = receivers.stream().map(String::strip).collect(toImmutableList());
    }

    /** A multicast group. */
    public static StreamSpec group(String name, String address, String source, List<String> receivers) {
        StreamSpec spec = new StreamSpec(StreamKind.GROUP, name, source, receivers).withSoundEnds();
        spec.address = spec.groupAddress(address.strip());
        return spec;
    }

    /** A unicast demand. */
    public static StreamSpec demand(String name, String from, String to) {
        return new StreamSpec(StreamKind.DEMAND, name, from, List.of(to)).withSoundEnds();
    }

    private StreamSpec withSoundEnds() {
        require(!receivers.isEmpty(), "it has no receivers; name at least one");
        for (String end : Iterables.concat(List.of(source), receivers)) {
            require(!end.isEmpty(), "an end point is empty; name a host, a connect point or a switch");
            refuseIpv6(end);
        }
        return this;
    }

    private void refuseIpv6(String text) {
        if (Addresses.isIpv6(text)) {
            throw mistake(Names.quote(text) + " is an IPv6 address; Backstop carries IPv4 only");
        }
    }

    private Ip4Address groupAddress(String text) {
        refuseIpv6(text);
        Ip4Address parsed =
                Addresses.ipv4(text).orElseThrow(() -> mistake(Names.quote(text) + " is not an IPv4 address"));
        require(
                parsed.isMulticast(),
                text + " is a unicast address; a group needs one in 224.0.0.0/4, or declare a demand");
        return parsed;
    }

    private StreamSpec copy(Consumer<StreamSpec> change) {
        StreamSpec copy = new StreamSpec(kind, name, source, receivers);
        copy.address = address;
        copy.scheme = scheme;
        copy.mbps = mbps;
        copy.maxDelayMs = maxDelayMs;
        copy.udpPort = udpPort;
        copy.path = path;
        change.accept(copy);
        return copy;
    }

    public StreamSpec withScheme(String value) {
        require(!value.isBlank(), "its scheme is empty");
        return copy(spec -> spec.scheme = Names.fold(value));
    }

    public StreamSpec withMbps(double value) {
        require(Double.isFinite(value) && value > 0, "mbps must be a positive number, not " + value);
        return copy(spec -> spec.mbps = value);
    }

    public StreamSpec withMaxDelayMs(double value) {
        require(Double.isFinite(value) && value > 0, "maxDelayMs must be a positive number, not " + value);
        return copy(spec -> spec.maxDelayMs = value);
    }

    /** Narrows a demand to UDP packets for one destination port. */
    public StreamSpec withUdpPort(double value) {
        require(kind == StreamKind.DEMAND, "only a demand can have a udpPort");
        require(
                value >= 1 && value <= 0xffff && value == (int) value,
                "udpPort must be a whole number from 1 to 65535");
        return copy(spec -> spec.udpPort = (int) value);
    }

    /** Fixes a demand's primary path, as the names of all its switches. */
    public StreamSpec withPath(List<String> value) {
        require(kind == StreamKind.DEMAND, "only a demand can have a path");
        return copy(spec -> spec.path = value.stream().map(String::strip).collect(toImmutableList()));
    }

    private void require(boolean fine, String cause) {
        if (!fine) {
            throw mistake(cause);
        }
    }

    /** An error that names this stream and the cause. */
    public BadInputException mistake(String cause) {
        return new BadInputException(this + ": " + cause);
    }

    public StreamKind kind() {
        return kind;
    }

    public String name() {
        return name;
    }

    /** A group's source, or a demand's {@code from}. */
    public String source() {
        return source;
    }

    /** A group's receivers, or a demand's {@code to} alone. */
    public List<String> receivers() {
        return receivers;
    }

    /** Present for a group. */
    public Optional<Ip4Address> address() {
        return Optional.ofNullable(address);
    }

    public Optional<String> scheme() {
        return Optional.ofNullable(scheme);
    }

    public Optional<Double> mbps() {
        return Optional.ofNullable(mbps);
    }

    public Optional<Double> maxDelayMs() {
        return Optional.ofNullable(maxDelayMs);
    }

    public Optional<Integer> udpPort() {
        return Optional.ofNullable(udpPort);
    }

    /** Empty if the planner chooses. */
    public List<String> path() {
        return path;
    }

    private List<Object> fields() {
        return Arrays.asList(kind, name, source, receivers, address, scheme, mbps, maxDelayMs, udpPort, path);
    }

    @Override
    public boolean equals(Object other) {
        return this == other || (other instanceof StreamSpec && fields().equals(((StreamSpec) other).fields()));
    }

    @Override
    public int hashCode() {
        return name.hashCode();
    }

    @Override
    public String toString() {
        return kind + " " + Names.quote(name);
    }
}
