package org.backstop.core.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.fabric.Field;
import org.backstop.core.fabric.Packet;
import org.backstop.core.traffic.Classifier;
import org.backstop.core.traffic.Stream;

/** One kind of packet of a stream that the switches might treat otherwise than the rest. */
final class Probe {
    private static final int GOOSE_PRIORITY = 4;

    final Stream stream;
    final Packet packet;
    final Redundancy redundancy;
    /** What such packets are called; empty for the stream's ordinary ones, which alone are counted. */
    final String kind;

    private Probe(Stream stream, Redundancy redundancy, Packet packet, String kind) {
        this.redundancy = redundancy;
        this.stream = stream;
        this.packet = packet;
        this.kind = kind;
    }

    /** The ordinary packet of each stream, in their order; and then the others that could go another way. */
    static List<Probe> of(List<Stream> streams, Fabric fabric, boolean twice) {
        Function<Stream, Redundancy> redundancies = Redundancy.among(streams, twice);
        List<Probe> ordinary = new ArrayList<>();
        List<Probe> others = new ArrayList<>();
        boolean stateful = fabric.isStateful();
        boolean readsTtl = fabric.readsTtl();
        for (Stream stream : streams) {
            Packet packet = Packet.of(stream);
            Probe usual = new Probe(stream, redundancies.apply(stream), packet, "");
            ordinary.add(usual);
            boolean tracked = stateful && packet.get(Field.IP_PROTO) == Classifier.UDP;
            if (stream.ownsFragments()
                    && (tracked || !stream.classifier().fragments().isEmpty())) {
                packet.fragments().forEach(fragment -> others.add(usual.with(fragment, "fragments")));
            }
            if (stream.classifier().vlan().equals(Optional.of(0))) {
                others.add(usual.with(
                        packet.with(Field.VLAN_VID, Packet.VLAN_PRESENT).with(Field.VLAN_PCP, GOOSE_PRIORITY),
                        "priority-tagged frames"));
            }
            if (readsTtl) {
                others.add(usual.with(packet.with(Field.IP_TTL, 1), "packets with TTL 1"));
            }
        }
        ordinary.addAll(others);
        return ordinary;
    }

    private Probe with(Packet other, String otherKind) {
        return new Probe(stream, redundancy, other, otherKind);
    }

    boolean isOrdinary() {
        return kind.isEmpty();
    }
}
