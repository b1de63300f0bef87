package org.backstop.core.traffic;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.onlab.packet.Ip4Address;
import org.onlab.packet.IpAddress;
import org.onlab.packet.IpPrefix;
import org.onlab.packet.MacAddress;

/** A stream as the operator declared it, with its end points still names. Immutable, and sound in itself. */
public final class StreamSpec {
    /** The {@link #origin()} of a stream in the traffic document. */
    public static final String DECLARED = "declared";

    private static final int LONGEST_NAME = 200;

    private final StreamKind kind;
    private final String name;
    private final String source;
    private final List<String> receivers;
    private GroupAddress address;
    private String scheme;
    private Double mbps;
    private Double maxDelayMs;
    private Map<Header, Object> headers = Map.of();
    private boolean bothWays;
    private List<String> path = List.of();
    private String origin = DECLARED;
    private String twin;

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

    /** A multicast group, whose address may be an IPv4, IPv6 or Ethernet one. */
    public static StreamSpec group(String name, String address, String source, List<String> receivers) {
        StreamSpec spec = new StreamSpec(StreamKind.GROUP, name, source, receivers).withSoundEnds();
        spec.address = spec.parsed(() -> GroupAddress.parse(address.strip()));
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
        }
        return this;
    }

    private <T> T parsed(Supplier<T> parser) {
        try {
            return parser.get();
        } catch (BadInputException e) {
            throw e.at(toString());
        }
    }

    private StreamSpec copy(Consumer<StreamSpec> change) {
        return copy(receivers, change);
    }

    private StreamSpec copy(List<String> newReceivers, Consumer<StreamSpec> change) {
        StreamSpec copy = new StreamSpec(kind, name, source, newReceivers);
        copy.origin = origin;
        copy.address = address;
        copy.scheme = scheme;
        copy.mbps = mbps;
        copy.maxDelayMs = maxDelayMs;
        copy.headers = headers;
        copy.bothWays = bothWays;
        copy.path = path;
        copy.twin = twin;
        change.accept(copy);
        return copy;
    }

    /** A group with other receivers. */
    public StreamSpec withReceivers(List<String> value) {
        require(kind == StreamKind.GROUP, "only a group can have receivers");
        return copy(value, spec -> {}).withSoundEnds();
    }

    /** Core sets this on the streams that an app hands in. */
    public StreamSpec withOrigin(String value) {
        return copy(spec -> spec.origin = value);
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

    /** Names another stream that carries the same content, and whose way must be kept apart from this one's. */
    public StreamSpec withTwin(String value) {
        require(!value.isBlank(), "its twin is empty; name another stream");
        require(!value.strip().equals(name), "it cannot be its own twin; name another stream");
        return copy(spec -> spec.twin = value.strip());
    }

    /** Narrows it to UDP packets for one destination port. */
    public StreamSpec withUdpPort(double value) {
        return with(Header.UDP_PORT, value == (long) value ? String.valueOf((long) value) : String.valueOf(value));
    }

    /** Sets one of the keys that say which packets it means, from text as a user would type it. */
    public StreamSpec with(Header header, String text) {
        require(header.fits(kind), "a " + kind + " cannot have " + header.key());
        boolean ethernet = address != null && address.ip().isEmpty();
        require(
                !ethernet || !header.needsIp(),
                header.key() + " needs an IP group, and " + address + " is an Ethernet address");
        require(
                ethernet || header != Header.ETH_TYPE,
                "ethType needs an Ethernet group, and " + address + " is an IP address");
        Map<Header, Object> changed = new EnumMap<>(Header.class);
        changed.putAll(headers);
        changed.put(header, parsed(() -> header.parse(text.strip())));
        StreamSpec spec = copy(copy -> copy.headers = changed);
        require(
                spec.udpPort().isEmpty() || spec.tcpPort().isEmpty(),
                "it has both udpPort and tcpPort; declare a stream for each");
        require(
                !changed.containsKey(Header.PROTOCOL)
                        || spec.protocol().orElseThrow().equals(changed.get(Header.PROTOCOL)),
                "its protocol does not go with its " + (spec.udpPort().isPresent() ? "udpPort" : "tcpPort"));
        spec.requireOneFamily(
                spec.sourcePrefix().map(IpPrefix::address),
                spec.destinationPrefix().map(IpPrefix::address).or(() -> groupAddress()
                        .flatMap(GroupAddress::ip)));
        return spec;
    }

    /** Whether a demand carries its replies too. */
    public StreamSpec withBothWays(boolean value) {
        require(kind == StreamKind.DEMAND, "only a demand can have bothWays");
        return copy(spec -> spec.bothWays = value);
    }

    /**
     * The IP version that a demand's addresses or prefixes call for. An end point's address only names a host if a
     * prefix stands beside it, so this check has to wait until the declaration is complete.
     */
    Optional<IpAddress.Version> family() {
        Optional<IpAddress> from = sourcePrefix().map(IpPrefix::address).or(() -> Addresses.ip(source));
        Optional<IpAddress> to = destinationPrefix().map(IpPrefix::address).or(() -> Addresses.ip(receivers.get(0)));
        requireOneFamily(from, to);
        return from.or(() -> to).map(IpAddress::version);
    }

    private void requireOneFamily(Optional<IpAddress> from, Optional<IpAddress> to) {
        if (from.isPresent()
                && to.isPresent()
                && from.get().version() != to.get().version()) {
            throw mistake("it mixes address families: " + from.get() + " is "
                    + Addresses.family(from.get().version()) + " and " + to.get() + " is "
                    + Addresses.family(to.get().version()));
        }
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

    /** The name of the second {@link Stream} of a {@code bothWays} demand, which carries the replies. */
    public Optional<String> returnName() {
        return bothWays ? Optional.of(name + " (return)") : Optional.empty();
    }

    /** A group's source, or a demand's {@code from}. */
    public String source() {
        return source;
    }

    /** A group's receivers, or a demand's {@code to} alone. */
    public List<String> receivers() {
        return receivers;
    }

    /** Where it came from: {@value #DECLARED}, or the word of the app that handed it in, such as {@code learnt}. */
    public String origin() {
        return origin;
    }

    public boolean isDeclared() {
        return origin.equals(DECLARED);
    }

    /** Present for a group. */
    public Optional<GroupAddress> groupAddress() {
        return Optional.ofNullable(address);
    }

    /** Present for an IPv4 group. */
    public Optional<Ip4Address> address() {
        return groupAddress().flatMap(GroupAddress::ip).map(IpAddress::getIp4Address);
    }

    public Optional<String> scheme() {
        return Optional.ofNullable(scheme);
    }

    /** The twin that it names. It is enough that one of the two names the other. */
    public Optional<String> twin() {
        return Optional.ofNullable(twin);
    }

    public Optional<Double> mbps() {
        return Optional.ofNullable(mbps);
    }

    public Optional<Double> maxDelayMs() {
        return Optional.ofNullable(maxDelayMs);
    }

    /** The keys that were given, with their values as the document has them: whole numbers or text. */
    public Map<Header, Object> headers() {
        return ImmutableMap.copyOf(Maps.transformEntries(headers, Header::write));
    }

    private <T> Optional<T> header(Header header, Class<T> type) {
        return Optional.ofNullable(type.cast(headers.get(header)));
    }

    public Optional<Integer> ethType() {
        return header(Header.ETH_TYPE, Integer.class);
    }

    public Optional<Integer> vlan() {
        return header(Header.VLAN, Integer.class);
    }

    public Optional<MacAddress> sourceMac() {
        return header(Header.SOURCE_MAC, MacAddress.class);
    }

    public Optional<IpPrefix> sourcePrefix() {
        return header(Header.SOURCE_PREFIX, IpPrefix.class);
    }

    public Optional<IpPrefix> destinationPrefix() {
        return header(Header.DESTINATION_PREFIX, IpPrefix.class);
    }

    public Optional<Integer> udpPort() {
        return header(Header.UDP_PORT, Integer.class);
    }

    public Optional<Integer> tcpPort() {
        return header(Header.TCP_PORT, Integer.class);
    }

    public Optional<Integer> dscp() {
        return header(Header.DSCP, Integer.class);
    }

    /** The one that was given, or that a port implies. */
    public Optional<Integer> protocol() {
        return udpPort()
                .map(port -> Classifier.UDP)
                .or(() -> tcpPort().map(port -> Classifier.TCP))
                .or(() -> header(Header.PROTOCOL, Integer.class));
    }

    public boolean bothWays() {
        return bothWays;
    }

    /** Empty if the planner chooses. */
    public List<String> path() {
        return path;
    }

    private List<Object> fields() {
        return Arrays.asList(
                kind,
                name,
                source,
                receivers,
                address,
                scheme,
                mbps,
                maxDelayMs,
                headers,
                bothWays,
                path,
                origin,
                twin);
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
