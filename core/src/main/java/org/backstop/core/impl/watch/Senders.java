package org.backstop.core.impl.watch;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import com.google.common.base.Splitter;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import com.google.common.collect.Streams;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.backstop.core.traffic.Classifier;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.onlab.packet.Ethernet;
import org.onlab.packet.IPv4;
import org.onlab.packet.IPv6;
import org.onlab.packet.Ip6Address;
import org.onlab.packet.IpAddress;
import org.onlab.packet.MacAddress;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.packet.PacketContext;
import org.onosproject.net.packet.PacketProcessor;

/**
 * Learns the Ethernet address of a group's sender from its first frame, where only a port was declared. The ingress
 * sends up the frames of every sender that is not known yet. Two addresses are all that is kept: a second sender
 * already means that neither can be put back.
 */
public final class Senders implements PacketProcessor {
    /** Before ONOS's own apps, which would flood such a frame . */
    public static final int PRIORITY = PacketProcessor.advisor(0);

    private static final int MOST = 2;
    private static final String KEYS = "sender/";

    private final Map<String, String> stored;
    private final BiConsumer<String, String> store;
    private final Consumer<String> remove;
    private volatile Map<ConnectPoint, List<Stream>> listening = Map.of();

    /** The map shows what has been stored, on whichever node. */
    public Senders(Map<String, String> stored, BiConsumer<String, String> store, Consumer<String> remove) {
        this.remove = remove;
        this.stored = Maps.filterKeys(stored, key -> key.startsWith(KEYS));
        this.store = store;
    }

    /** What has been learnt so far; it differs whenever an address does. */
    public Map<String, String> snapshot() {
        return new HashMap<>(stored);
    }

    /** The addresses that a snapshot has for a stream. */
    public static List<MacAddress> of(StreamSpec spec, Map<String, String> snapshot) {
        if (snapshot.isEmpty() || spec.kind() != StreamKind.GROUP) {
            return List.of();
        }
        return Splitter.on(' ').omitEmptyStrings().splitToList(snapshot.getOrDefault(key(spec), "")).stream()
                .map(MacAddress::valueOf)
                .collect(toList());
    }

    /** It outlasts a change of name, scheme or receivers. */
    private static String key(StreamSpec spec) {
        return KEYS + spec.groupAddress().orElseThrow() + " from " + spec.source() + " " + spec.headers();
    }

    /** From now on, looks at the frames of those among the streams whose sender is still being learnt. */
    public void listenTo(Iterable<Stream> streams) {
        listening = Streams.stream(streams)
                .filter(stream -> stream.sender().isBeingLearnt())
                .collect(groupingBy(stream -> stream.source().location()));
    }

    /** Forgets the senders of all other streams. */
    public void retain(List<StreamSpec> specs) {
        if (!stored.isEmpty()) {
            Set<String> keys = specs.stream()
                    .filter(spec -> spec.kind() == StreamKind.GROUP)
                    .map(Senders::key)
                    .collect(toSet());
            Sets.difference(stored.keySet(), keys).immutableCopy().forEach(remove);
        }
    }

    @Override
    public void process(PacketContext context) {
        Ethernet frame = context.inPacket().parsed();
        for (Stream stream : listening.getOrDefault(context.inPacket().receivedFrom(), List.of())) {
            if (frame != null && belongsTo(stream, frame)) {
                context.block();
                learn(stream.spec(), frame.getSourceMAC());
            }
        }
    }

    private synchronized void learn(StreamSpec spec, MacAddress sender) {
        List<MacAddress> known = new ArrayList<>(of(spec, stored));
        if (!known.contains(sender) && known.size() < MOST) {
            known.add(sender);
            store.accept(key(spec), known.stream().map(MacAddress::toString).collect(joining(" ")));
        }
    }

    /** A membership report goes to the group's address too, but whoever sends one is a receiver. */
    private static boolean belongsTo(Stream stream, Ethernet frame) {
        Classifier own = stream.classifier();
        int vlan = frame.getVlanID() == Ethernet.VLAN_UNTAGGED ? 0 : frame.getVlanID();
        if (!frame.getDestinationMAC().equals(stream.destinationMac())
                || own.vlan().orElse(vlan) != vlan
                || own.ethType()
                        .filter(type -> type.shortValue() != frame.getEtherType())
                        .isPresent()) {
            return false;
        }
        if (frame.getPayload() instanceof IPv4 && own.isIpv4()) {
            IPv4 ip = (IPv4) frame.getPayload();
            return ip.getProtocol() != IPv4.PROTOCOL_IGMP
                    && fits(
                            own,
                            IpAddress.valueOf(ip.getSourceAddress()),
                            IpAddress.valueOf(ip.getDestinationAddress()));
        }
        if (frame.getPayload() instanceof IPv6 && own.isIpv6()) {
            IPv6 ip = (IPv6) frame.getPayload();
            return ip.getNextHeader() != IPv6.PROTOCOL_HOPOPT
                    && fits(
                            own,
                            Ip6Address.valueOf(ip.getSourceAddress()),
                            Ip6Address.valueOf(ip.getDestinationAddress()));
        }
        return true;
    }

    private static boolean fits(Classifier own, IpAddress source, IpAddress destination) {
        return own.source().map(prefix -> prefix.contains(source)).orElse(true)
                && own.destination().orElseThrow().contains(destination);
    }
}
