package org.backstop.core.edge;

import com.google.common.base.Suppliers;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.backstop.core.net.Network;
import org.backstop.core.program.Layout;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.traffic.Classifier;
import org.backstop.core.traffic.Stream;

/** How the streams of one scheme are carried under core's settings. Immutable. */
public final class Edge {
    private final Layout.Encapsulation encapsulation;
    private final Supplier<SharedTags> sharedTags;
    private final Map<Stream, String> uncarried = new LinkedHashMap<>();
    private final Set<LabelCarrier> carriers = new TreeSet<>(Comparator.comparingInt(LabelCarrier::number));

    public Edge(List<Stream> streams, Layout layout) {
        this(streams, layout.encapsulation());
    }

    private Edge(List<Stream> streams, Layout.Encapsulation encapsulation) {
        this.encapsulation = encapsulation;
        this.sharedTags = Suppliers.memoize(() -> new SharedTags(streams));
        streams.forEach(stream ->
                carrierOf(stream).ifPresentOrElse(carriers::add, () -> uncarried.put(stream, obstacle(stream))));
    }

    /** For the compilers' entry points of release 1.0.0, which wrote IPv4 under MPLS labels whatever the settings. */
    public static Transport ofRelease1(List<Stream> streams, ProgramBuilder program) {
        return new Transport(new Edge(streams, Layout.Encapsulation.MPLS), MplsCarrier.IPV4, stream -> true, program);
    }

    Optional<LabelCarrier> carrierOf(Stream stream) {
        if (encapsulation != Layout.Encapsulation.MPLS && stream.sourceMac().isPresent()) {
            return Optional.of(AddressCarrier.INSTANCE);
        }
        return encapsulation == Layout.Encapsulation.ADDRESSES ? Optional.empty() : MplsCarrier.of(stream);
    }

    private String obstacle(Stream stream) {
        return encapsulation == Layout.Encapsulation.MPLS
                ? "MPLS carries IP and the ethTypes goose, sv and ptp only; set encapsulation to auto"
                : "it cannot be carried in addresses, because "
                        + stream.sender().whyUnknown();
    }

    SharedTags sharedTags() {
        return sharedTags.get();
    }

    /** The streams that no encapsulation in force can carry, each with the reason. */
    public Map<Stream, String> uncarried() {
        return Collections.unmodifiableMap(uncarried);
    }

    /** How to do without the bytes that a stream's labels add, if there is a way. */
    public Optional<String> wayToAddNothing(Stream stream) {
        if (!(carrierOf(stream).orElse(null) instanceof MplsCarrier)) {
            return Optional.empty();
        }
        return Optional.of(
                encapsulation == Layout.Encapsulation.MPLS
                        ? "with encapsulation auto it may need no MPLS"
                        : "it needs MPLS because " + stream.sender().whyUnknown());
    }

    /** Lets a scheme write a Program or a patch: once for each encapsulation that a stream has, which mostly is one. */
    public void write(ProgramBuilder program, Consumer<Transport> scheme) {
        write(program, stream -> true, scheme);
    }

    /** The same for some of the streams. */
    public void write(ProgramBuilder program, Predicate<Stream> wanted, Consumer<Transport> scheme) {
        carriers.forEach(carrier -> scheme.accept(new Transport(this, carrier, wanted, program)));
    }

    /** Writes the rules that wait for the first frame of a stream that cannot be carried without it. */
    public void listen(Network network, ProgramBuilder program) {
        // A switch that has lost all its links may have failed, and cannot confirm a rule.
        uncarried.keySet().stream()
                .filter(stream ->
                        !network.cablesAt(stream.source().attachment()).isEmpty()
                                || network.whole()
                                        .cablesAt(stream.source().attachment())
                                        .isEmpty())
                .forEach(new Ingress(program)::listen);
    }

    /** Whether conntrack can see some of a stream's packets, so that a switch can remember something about them. */
    public static boolean canTrack(Stream stream) {
        int protocol = stream.classifier().protocol().orElse(Classifier.UDP);
        return stream.classifier().isIpv4() && (protocol == Classifier.TCP || protocol == Classifier.UDP);
    }
}
