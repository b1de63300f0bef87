package org.backstop.core.traffic;

import static java.util.stream.Collectors.toList;

import com.google.common.base.Joiner;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Switch;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.Classifier.Field;
import org.backstop.core.traffic.Hosts.Named;
import org.onlab.packet.IpAddress;
import org.onlab.packet.IpPrefix;
import org.onlab.packet.MacAddress;
import org.onosproject.net.ConnectPoint;

/** Turns one declaration into its streams: none while a host is missing, and two for a {@code bothWays} demand. */
final class Binding {
    final List<Stream> streams = new ArrayList<>(1);
    /** What it still waits for. */
    final List<String> missing = new ArrayList<>(0);

    final StreamSpec spec;
    private final Hosts hosts;
    private final List<Switch> path;
    private final List<String> caveats = new ArrayList<>(0);

    /** The last argument holds the Ethernet sources that the stream's frames were seen to have. */
    Binding(StreamSpec spec, Hosts hosts, List<Switch> path, List<MacAddress> seen) {
        this.spec = spec;
        this.hosts = hosts;
        this.path = path;
        if (spec.kind() == StreamKind.GROUP) {
            bindGroup(seen);
        } else {
            bindDemand();
        }
        streams.forEach(stream -> caveats.forEach(stream::addCaveat));
    }

    /** Tells the streams their declared twin, or else adds a stream for each sender's second port. */
    Binding paired(Optional<String> twin) {
        for (Stream stream : List.copyOf(streams)) {
            Endpoint source = stream.source();
            if (source.locations().size() == 1) {
                twin.ifPresent(stream::setTwin);
            } else if (twin.isEmpty()) {
                streams.add(stream.fromSecondPort());
            } else {
                throw new BadInputException("it has a twin, and its sender has the ports "
                        + Joiner.on(" and ").join(source.locations()) + "; name the one that it is sent from");
            }
        }
        return this;
    }

    private Optional<Named> find(String name, boolean portWillDo, Optional<Integer> vlan, Optional<MacAddress> mac) {
        Optional<Named> found = hosts.find(
                name,
                portWillDo,
                List.of(
                        host -> mac.isEmpty() || host.mac().equals(mac),
                        host -> vlan.isEmpty() || host.vlan() == vlan.get()));
        if (found.isEmpty()) {
            missing.add("no host is known at " + Names.quote(name));
        }
        return found;
    }

    private Optional<Integer> vlan(Optional<Named> source) {
        return spec.vlan().or(() -> source.flatMap(named -> hosts.distinctVlan(named.host)));
    }

    private Classifier declared(Named source) {
        return Classifier.ANY
                .with(Field.VLAN, vlan(Optional.of(source)).orElse(null))
                .with(Field.SOURCE_MAC, spec.sourceMac().orElse(null))
                .with(Field.PROTOCOL, spec.protocol().orElse(null))
                .with(Field.DESTINATION_PORT, spec.udpPort().or(spec::tcpPort).orElse(null))
                .with(Field.DSCP, spec.dscp().orElse(null));
    }

    private static Classifier between(Classifier others, IpPrefix source, IpPrefix destination) {
        return others.with(Field.ETH_TYPE, destination.isIp4() ? Classifier.IPV4 : Classifier.IPV6)
                .with(Field.SOURCE, source)
                .with(Field.DESTINATION, destination);
    }

    private void bindGroup(List<MacAddress> seen) {
        Optional<Named> found = find(spec.source(), true, spec.vlan(), spec.sourceMac());
        Map<ConnectPoint, Endpoint> receivers = new LinkedHashMap<>();
        for (String name : spec.receivers()) {
            find(name, true, vlan(found), Optional.empty())
                    .ifPresent(receiver -> receivers.putIfAbsent(receiver.host.location(), receiver.host));
        }
        if (found.isEmpty() || receivers.isEmpty()) {
            return;
        }
        Named source = found.get();
        checkApart(source, receivers.keySet());
        GroupAddress address = spec.groupAddress().orElseThrow();
        Optional<IpPrefix> from =
                address.ip().flatMap(group -> spec.sourcePrefix().or(() -> soleAddress(source, group.version())));
        Classifier classifier = address.ip()
                .map(group -> between(declared(source), from.orElse(null), group.toIpPrefix()))
                .orElseGet(() -> declared(source)
                        .with(Field.DESTINATION_MAC, address.mac())
                        .with(Field.ETH_TYPE, spec.ethType().orElse(null)));
        Optional<MacAddress> mac = spec.sourceMac().or(source.host::mac);
        Sender sender;
        if (spec.sourceMac().isPresent() || (mac.isPresent() && (from.isPresent() || !source.isPlace()))) {
            sender = Sender.known(mac.get());
            classifier = from.isPresent() ? classifier : classifier.sentBy(mac.get());
        } else {
            sender = Sender.seen(seen.isEmpty() ? mac.stream().collect(toList()) : seen);
        }
        streams.add(
                new Stream(spec, false, source.host, new ArrayList<>(receivers.values()), path, classifier, sender));
    }

    /**
     * The one address from which a group's source sends. An IPv6 host chooses among more addresses than ONOS knows,
     * so unless one was named it is recognised by its Ethernet address, as is any host with several.
     */
    private Optional<IpPrefix> soleAddress(Named source, IpAddress.Version version) {
        List<IpAddress> addresses = source.addresses(version);
        boolean sends = spec.sourceMac().isEmpty() || spec.sourceMac().equals(source.host.mac());
        boolean sole =
                source.isAddress(version) || (sends && version == IpAddress.Version.INET && addresses.size() == 1);
        return sole ? Optional.of(addresses.get(0).toIpPrefix()) : Optional.empty();
    }

    private void bindDemand() {
        Optional<IpAddress.Version> family = spec.family();
        boolean described = spec.sourceMac().isPresent() && spec.sourcePrefix().isPresent();
        Optional<Named> source = find(spec.source(), described, spec.vlan(), spec.sourceMac());
        Optional<Named> receiver = find(spec.receivers().get(0), false, vlan(source), Optional.empty());
        if (source.isEmpty() || receiver.isEmpty()) {
            return;
        }
        Named from = source.get();
        Named to = receiver.get();
        checkApart(from, Set.of(to.host.location()));
        IpAddress.Version version = family.orElse(
                speaksIpv6Only(from) || speaksIpv6Only(to) ? IpAddress.Version.INET6 : IpAddress.Version.INET);
        Optional<IpPrefix> sources = spec.sourcePrefix().or(() -> ownAddress(from, version));
        Optional<IpPrefix> destinations = spec.destinationPrefix().or(() -> ownAddress(to, version));
        Optional<MacAddress> sourceMac = spec.sourceMac().or(() -> ownMac(from));
        Optional<MacAddress> destinationMac = ownMac(to);
        if (!missing.isEmpty()) {
            return;
        }
        Classifier forward = between(declared(from), sources.orElseThrow(), destinations.orElseThrow())
                .with(
                        Field.DESTINATION_MAC,
                        spec.destinationPrefix().isPresent() ? destinationMac.orElseThrow() : null);
        streams.add(new Stream(
                spec, false, from.host, List.of(to.host), path, forward, Sender.known(sourceMac.orElseThrow())));
        if (spec.bothWays()) {
            Classifier back = forward.with(Field.SOURCE, destinations.get())
                    .with(Field.DESTINATION, sources.get())
                    .with(Field.SOURCE_MAC, null)
                    .with(Field.DESTINATION_MAC, spec.sourcePrefix().isPresent() ? sourceMac.get() : null)
                    .with(Field.SOURCE_PORT, forward.destinationPort().orElse(null))
                    .with(Field.DESTINATION_PORT, null);
            Endpoint asker = from.host.mac().equals(sourceMac)
                    ? from.host
                    : Endpoint.of(from.host.attachment(), from.host.port(), sourceMac.get(), null);
            streams.add(new Stream(
                    spec,
                    true,
                    to.host,
                    List.of(asker),
                    Lists.reverse(path),
                    back,
                    Sender.known(destinationMac.orElseThrow())));
        }
    }

    private static boolean speaksIpv6Only(Named end) {
        return end.addresses(IpAddress.Version.INET).isEmpty()
                && !end.addresses(IpAddress.Version.INET6).isEmpty();
    }

    private Optional<IpPrefix> ownAddress(Named end, IpAddress.Version version) {
        List<IpAddress> addresses = end.addresses(version);
        if (addresses.isEmpty()) {
            missing.add("no " + Addresses.family(version) + " address is known for " + Names.quote(end.name));
        } else if (addresses.size() > 1) {
            // Release 1.0.0 took the lowest, so such a stream goes on flowing.
            caveats.add(Names.quote(end.name) + " has the addresses "
                    + Joiner.on(", ").join(addresses) + ", and only the first is carried; name one, or give a prefix");
        }
        return addresses.stream().findFirst().map(IpAddress::toIpPrefix);
    }

    private Optional<MacAddress> ownMac(Named end) {
        if (end.host.mac().isEmpty() && missing.isEmpty()) {
            missing.add("no Ethernet address is known for " + Names.quote(end.name));
        }
        return end.host.mac();
    }

    private void checkApart(Named source, Set<ConnectPoint> receivers) {
        if (source.host.locations().stream().anyMatch(receivers::contains)) {
            throw new BadInputException(Names.quote(spec.source()) + " is both its source and a receiver");
        }
    }
}
