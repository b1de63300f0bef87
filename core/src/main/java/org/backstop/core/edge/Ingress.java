package org.backstop.core.edge;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.backstop.core.net.Endpoint;
import org.backstop.core.program.Layout;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.traffic.Classifier;
import org.backstop.core.traffic.Stream;
import org.onlab.packet.MacAddress;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;

/** Writes the rules that classify packets where a stream enters, for one Program or patch. */
final class Ingress {
    /** A scheme's own rules in table 0 match tags, which no host sends, so any priority will do for them. */
    private static final int LOWEST_PRIORITY = 10;

    /** The ranks of one stream's rules, lowest first. Tracking takes the two ranks above a rule's own. */
    private static final int OTHER_SENDERS = 0;

    private static final int ANY_SENDER = 1;
    private static final int ASSUMED_SENDER = 2;
    private static final int TRACKING_RANKS = 2;

    private final ProgramBuilder program;

    Ingress(ProgramBuilder program) {
        this.program = program;
    }

    /**
     * Lets a stream in.
     *
     * @param tracked for the packets that conntrack may see, which are whole TCP and UDP packets; null if none is to
     */
    void admit(Stream stream, Treatment usual, Treatment tracked) {
        Classifier own = stream.classifier();
        Optional<MacAddress> assumed = stream.sourceMac().filter(mac -> learns(stream));
        Classifier packets = assumed.map(own::sentBy).orElse(own);
        int rank = assumed.isPresent() ? ASSUMED_SENDER : ANY_SENDER;
        if (assumed.isPresent()) {
            listen(stream);
        }
        Function<Treatment, TrafficTreatment> finish =
                some -> (assumed.isEmpty() && learns(stream) ? some.afterPunt() : some).build();
        TrafficTreatment actions = finish.apply(usual);
        if (tracked == null || packets.protocol().isEmpty()) {
            write(stream, packets, rank, actions);
        }
        if (tracked != null) {
            for (int protocol : packets.protocol().map(List::of).orElse(List.of(Classifier.TCP, Classifier.UDP))) {
                write(stream, packets.withProtocol(protocol), rank + 1, finish.apply(tracked));
            }
        }
        // Conntrack would hold fragments back to reassemble them. TCP finds the MTU, and sends none.
        if (tracked != null && packets.protocol().orElse(Classifier.UDP) == Classifier.UDP) {
            write(stream, packets.withProtocol(Classifier.UDP).withoutPorts(), rank + 2, actions);
        } else {
            packets.fragments().forEach(fragments -> write(stream, fragments, rank, actions));
        }
    }

    private boolean learns(Stream stream) {
        return stream.sender().isBeingLearnt() && program.layout().encapsulation() != Layout.Encapsulation.MPLS;
    }

    /** Sends the controller those of a stream's packets that no other rule takes, so that it learns their sender. */
    void listen(Stream stream) {
        if (learns(stream)) {
            write(
                    stream,
                    stream.classifier(),
                    OTHER_SENDERS,
                    DefaultTrafficTreatment.builder()
                            .setOutput(PortNumber.CONTROLLER)
                            .build());
        }
    }

    /** A narrower stream outranks a wider one, also in another app. Fragments go with the first that claims them. */
    private void write(Stream stream, Classifier packets, int rank, TrafficTreatment actions) {
        Classifier own = stream.classifier();
        // Only IPv4 is tracked, and only its short addresses leave room for that among an app's priorities.
        int ranks = 1 + ASSUMED_SENDER + (own.isIpv4() ? TRACKING_RANKS : 0);
        int priority = LOWEST_PRIORITY + own.specificity() * ranks + rank;
        Endpoint source = stream.source();
        for (TrafficSelector.Builder match : packets.selectors()) {
            program.entryUnlessTaken(
                    source.attachment(),
                    program.layout().priority(priority),
                    match.matchInPort(source.port()).build(),
                    actions);
        }
    }
}
