package org.backstop.core.edge;

import com.google.common.base.Suppliers;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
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
    private final Map<LabelCarrier, List<Stream>> carried =
            new TreeMap<>(Comparator.comparingInt(LabelCarrier::number));
    private final Predicate<Stream> wanted;

    public Edge(List<Stream> streams, Layout layout) {
        this(streams, layout.encapsulation());
    }

    /** The same where it is known already which of the streams may share tags. */
    public Edge(List<Stream> streams, Layout layout, Supplier<SharedTags> sharedTags) {
        this(streams, layout.encapsulation(), sharedTags, stream -> true);
    }

    private Edge(List<Stream> streams, Layout.Encapsulation encapsulation) {
        this(streams, encapsulation, Suppliers.memoize(() -> new SharedTags(streams)), stream -> true);
    }

    private Edge(
            List<Stream> streams,
            Layout.Encapsulation encapsulation,
            Supplier<SharedTags> sharedTags,
            Predicate<Stream> wanted) {
        this.encapsulation = encapsulation;
        this.sharedTags = sharedTags;
        this.wanted = wanted;
        streams.forEach(stream -> carrierOf(stream)
                .ifPresentOrElse(
                        carrier -> carried.computeIfAbsent(carrier, same -> new ArrayList<>())
                                .add(stream),
                        () -> uncarried.put(stream, obstacle(stream))));
    }

    /** The edge for a patch that serves only some of the streams. */
    public Edge only(List<Stream> some) {
        Set<String> names = Set.copyOf(Lists.transform(some, Stream::name));
        return new Edge(some, encapsulation, sharedTags, stream -> names.contains(stream.name()));
    }

    boolean isWanted(Stream stream) {
        return wanted.test(stream);
    }

    List<Stream> streamsOf(LabelCarrier carrier) {
        return Collections.unmodifiableList(carried.getOrDefault(carrier, List.of()));
    }

    /** For the compilers' entry points of release 1.0.0, which wrote IPv4 under MPLS labels whatever the settings. */
    public static Transport ofRelease1(List<Stream> streams, ProgramBuilder program) {
        return new Transport(new Edge(streams, Layout.Encapsulation.MPLS), MplsCarrier.IPV4, program);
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
        carried.keySet().forEach(carrier -> scheme.accept(new Transport(this, carrier, program)));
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
