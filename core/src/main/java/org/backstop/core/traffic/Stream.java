package org.backstop.core.traffic;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Switch;
import org.onlab.packet.Ip4Address;
import org.onlab.packet.MacAddress;
import org.onosproject.net.flow.TrafficSelector;

/** A declared stream whose end points have been found in a network. */
public final class Stream {
    private final StreamSpec spec;
    private final boolean returning;
    private final Endpoint source;
    private final List<Endpoint> receivers;
    private final List<Switch> path;
    private final Classifier classifier;
    private final Sender sender;
    private final boolean secondPort;
    private String twin;
    // Resolution sets these three once it has seen the other streams, before it hands any out.
    private final List<String> caveats = new ArrayList<>(0);
    private boolean ownsFragments = true;
    private Classifier sample;
    private final Map<Long, Integer> receiverByPort = new HashMap<>();

    Stream(
            StreamSpec spec,
            boolean returning,
            Endpoint source,
            List<Endpoint> receivers,
            List<Switch> path,
            Classifier classifier,
            Sender sender) {
        this(spec, returning, source, receivers, path, classifier, sender, false);
    }

    private Stream(Stream like, Endpoint source, List<Endpoint> receivers, boolean secondPort) {
        this(like.spec, like.returning, source, receivers, List.of(), like.classifier, like.sender, secondPort);
        caveats.addAll(like.caveats);
        ownsFragments = like.ownsFragments;
        sample = like.sample;
        twin = like.twin;
    }

    private Stream(
            StreamSpec spec,
            boolean returning,
            Endpoint source,
            List<Endpoint> receivers,
            List<Switch> path,
            Classifier classifier,
            Sender sender,
            boolean secondPort) {
        this.secondPort = secondPort;
        this.spec = spec;
        this.returning = returning;
        this.classifier = classifier;
        this.sender = sender;
        this.source = source;
        this.receivers = ImmutableList.copyOf(receivers);
        this.path = ImmutableList.copyOf(path);
        receivers.forEach(
                r -> receiverByPort.put(portKey(r.attachment(), r.port().toLong()), receiverByPort.size()));
        for (int r = 0; r < receivers.size(); r++) {
            for (Endpoint port : Iterables.limit(receivers.get(r).ports(), 2)) {
                if (!source.locations().contains(port.location())) {
                    receiverByPort.putIfAbsent(
                            portKey(port.attachment(), port.port().toLong()), r);
                }
            }
        }
    }

    /** The same packets as they enter by the source's second port. The two streams become twins. */
    Stream fromSecondPort() {
        Stream second = new Stream(this, source.preferring(source.locations().get(1)), receivers, true);
        second.twin = name();
        twin = second.name();
        return second;
    }

    /** The same stream, as one that has no twin to count on. */
    public Stream withoutTwin() {
        Stream alone = new Stream(spec, returning, source, receivers, path, classifier, sender, secondPort);
        alone.caveats.addAll(caveats);
        alone.ownsFragments = ownsFragments;
        alone.sample = sample;
        return alone;
    }

    /** With each receiver at the best of its ports, or at the first of the best. A fixed path ends with a move. */
    public Stream servedAt(Comparator<Endpoint> bestFirst) {
        List<Endpoint> moved = new ArrayList<>();
        for (int r = 0; r < receivers.size(); r++) {
            moved.add(receivers
                    .get(r)
                    .preferring(Collections.min(ports(r), bestFirst).location()));
        }
        return moved.equals(receivers) ? this : new Stream(this, source, moved, secondPort);
    }

    /** The one or two ports at which the n-th receiver may be served. */
    public List<Endpoint> ports(int receiver) {
        List<Endpoint> all = receivers.get(receiver).ports();
        return all.size() == 1
                ? all
                : all.stream()
                        .limit(2)
                        .filter(port ->
                                receiverAt(port.attachment(), port.port().toLong()) == receiver)
                        .collect(ImmutableList.toImmutableList());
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

    /**
     * That of its declaration. The replies of a {@code bothWays} demand are a second stream, {@code NAME (return)}, and
     * so is what a sender puts on its second port, {@code NAME (second port)}.
     */
    public String name() {
        String own = returning ? spec.returnName().orElseThrow() : spec.name();
        return secondPort ? own + " (second port)" : own;
    }

    /** The name of the stream with the same content: its declared twin, or what enters by the sender's other port. */
    public Optional<String> twin() {
        return Optional.ofNullable(twin);
    }

    void setTwin(String declared) {
        twin = returning ? declared + " (return)" : declared;
    }

    /** Whether this is what a sender puts on its second port. */
    public boolean isFromSecondPort() {
        return secondPort;
    }

    /** Whether these are the replies of a {@code bothWays} demand. */
    public boolean isReturn() {
        return returning;
    }

    /** A source may be a bare port without addresses; a demand's receiver always has an Ethernet address. */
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

    /** Which of the packets that enter by the source's port are this stream. */
    public Classifier classifier() {
        return classifier;
    }

    /** The headers of one packet that belongs to this stream and to no narrower one. */
    public Classifier sample() {
        return sample;
    }

    public Sender sender() {
        return sender;
    }

    /** The Ethernet source that packets have when they come, and must have again when they leave. */
    public Optional<MacAddress> sourceMac() {
        return sender.address();
    }

    /** The Ethernet destination that packets have when they come, and must have again when they leave. */
    public MacAddress destinationMac() {
        return spec.groupAddress()
                .map(GroupAddress::mac)
                .orElseGet(() -> receivers.get(0).mac().orElseThrow());
    }

    /** Which packets that the operator may expect it to carry it does not, whatever the scheme. */
    public List<String> caveats() {
        return Collections.unmodifiableList(caveats);
    }

    /** False if a stream with other receivers may take its fragments, which show no port. */
    public boolean ownsFragments() {
        return ownsFragments;
    }

    void addCaveat(String caveat) {
        caveats.add(caveat);
    }

    void loseFragmentsTo(Stream other) {
        if (ownsFragments) {
            ownsFragments = false;
            addCaveat("its fragments cannot be told from those of " + other + ", which has other receivers;"
                    + " use another address, or keep its packets within the MTU");
        }
    }

    void setSample(Classifier value) {
        sample = value;
    }

    /** Whether the two leave by the same ports. */
    public boolean hasReceiversOf(Stream other) {
        return receivers.size() == other.receivers.size()
                && other.receivers.stream()
                        .allMatch(end -> receiverAt(end.attachment(), end.port().toLong()) >= 0);
    }

    /** The IPv4 destination of an IPv4 stream. {@link #classifier()} serves for every kind. */
    public Ip4Address destination() {
        checkState(classifier.isIpv4(), "%s is not IPv4", this);
        return sample.destination().orElseThrow().address().getIp4Address();
    }

    /**
     * For a scheme that writes its own edge, as in release 1.0.0: matches the stream's headers, but neither fragments
     * nor priority tags. Add the source's port for the rule that lets packets in.
     */
    public TrafficSelector.Builder match() {
        return classifier.selectors().get(0);
    }

    @Override
    public boolean equals(Object other) {
        if (!(other instanceof Stream)) {
            return false;
        }
        Stream that = (Stream) other;
        return this == that
                || (spec.equals(that.spec)
                        && classifier.equals(that.classifier)
                        && sender.equals(that.sender)
                        && caveats.equals(that.caveats)
                        && source.equals(that.source)
                        && receivers.equals(that.receivers)
                        && Objects.equals(twin, that.twin)
                        && path.equals(that.path));
    }

    @Override
    public int hashCode() {
        return spec.hashCode();
    }

    @Override
    public String toString() {
        return (returning ? "the replies of " : "") + spec;
    }
}
