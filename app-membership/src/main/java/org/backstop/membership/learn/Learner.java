package org.backstop.membership.learn;

import com.google.common.collect.HashBasedTable;
import com.google.common.collect.Lists;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.backstop.core.text.Table;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.membership.wire.Datagram;
import org.backstop.membership.wire.FrameReader;
import org.backstop.membership.wire.FrameWriter;
import org.backstop.membership.wire.GroupRecord;
import org.backstop.membership.wire.MalformedException;
import org.backstop.membership.wire.Message;
import org.backstop.membership.wire.Query;
import org.backstop.membership.wire.Report;
import org.onlab.packet.IpAddress;
import org.onosproject.net.ConnectPoint;

/** Turns frames from the edge into streams: one for each sender that some other port wants. For one thread. */
public final class Learner {
    /** A port that keeps breaking a limit must not push failures out of the event log. */
    private static final long COMPLAIN_EVERY_MS = 60_000;

    /** What the learner does to the world, beside what its owner asks it for. */
    public interface Output {
        void send(ConnectPoint port, byte[] frame);

        /** Something was refused on the named port. */
        void refused(String port, String what);
    }

    private final Output out;
    private final Members members;
    private final Senders senders = new Senders();
    private final Set<IpAddress> changedGroups = new HashSet<>();
    private final Map<Sender, StreamSpec> streams = new LinkedHashMap<>();
    private final HashBasedTable<Mute, ConnectPoint, Long> mutedUntil = HashBasedTable.create();
    private final Map<List<Object>, Long> quietUntil = new HashMap<>();
    private final Map<String, Long> counters = new LinkedHashMap<>();

    private Tuning tuning;
    private Ranges ranges;
    private Ports edge;
    private long streamsVersion;
    private long trapsVersion;

    public Learner(Tuning tuning, Ranges ranges, Ports edge, Output out) {
        this.tuning = tuning;
        this.ranges = ranges;
        this.edge = edge;
        this.out = out;
        this.members = new Members(() -> this.tuning, this::ask, changedGroups::add);
        List.of("reports", "malformed", "refusedJoins", "refusedSenders", "mutes")
                .forEach(name -> counters.put(name, 0L));
    }

    private void ask(ConnectPoint port, Query query) {
        out.send(port, FrameWriter.write(query));
    }

    /** Carries on with the streams of a predecessor. Their receivers stay until a query has gone unanswered. */
    public void resume(Collection<StreamSpec> before, long now) {
        for (StreamSpec spec : before) {
            Sender sender = LearntStreams.senderOf(spec);
            if (ranges.holds(sender)) {
                senders.add(sender, spec.name(), now);
                spec.receivers().forEach(port -> members.assume(ConnectPoint.deviceConnectPoint(port), sender, now));
            }
        }
        trapsVersion++;
    }

    /** Lower limits hold for what is new; what is known stays. */
    public void configure(Tuning newTuning, Ranges newRanges) {
        tuning = newTuning;
        if (!ranges.equals(newRanges)) {
            ranges = newRanges;
            members.narrowTo(ranges);
            for (Sender sender : List.copyOf(senders.all())) {
                changedGroups.add(sender.group());
                if (!ranges.holds(sender)) {
                    forget(sender);
                }
            }
            trapsVersion++;
        }
    }

    /** Takes a frame that has come in at an edge port. */
    public void hear(ConnectPoint port, ByteBuffer frame, long now) {
        Message message;
        try {
            message = FrameReader.read(frame).orElse(null);
        } catch (MalformedException e) {
            count("malformed");
            return;
        }
        if (message == null || !ranges.vlans().contains(message.vlan())) {
            return;
        }
        if (message instanceof Report) {
            hear(port, (Report) message, now);
        } else if (message instanceof Query && !message.sourceMac().equals(Querier.MAC)) {
            members.hear(port, (Query) message, now);
        } else if (message instanceof Datagram) {
            hear(new Sender(port, (Datagram) message), now);
        }
    }

    private void hear(ConnectPoint port, Report report, long now) {
        count("reports");
        for (GroupRecord record : report.records()) {
            if (ranges.find(record.group()).isPresent()) {
                members.hear(port, report.vlan(), record, now).ifPresent(limit -> {
                    count("refusedJoins");
                    complain(port, "join", "a join of " + record.group() + " is refused: " + limit, now);
                });
            }
        }
    }

    private void hear(Sender sender, long now) {
        if (senders.all().contains(sender)) {
            senders.touch(sender, now);
        } else if (ranges.holds(sender)) {
            Optional<String> limit = senders.limitAt(sender.port(), tuning);
            if (limit.isPresent()) {
                count("refusedSenders");
                complain(sender.port(), "sender", "the sender " + sender + " is refused: " + limit.get(), now);
                // It has no rule of its own to drop it, so all its packets would come here.
                mute(Mute.SENDERS, sender.port(), now);
            } else {
                senders.add(sender, sender.toString(), now);
                changedGroups.add(sender.group());
                trapsVersion++;
            }
        }
    }

    /** More has come from the port than maxRatePerPort, or from all than maxRate, and some of it was dropped. */
    public void flooded(Mute what, ConnectPoint port, long now) {
        String things = what == Mute.REPORTS ? "reports" : "new senders";
        complain(
                port,
                what,
                things + " come faster than maxRatePerPort or maxRate allows; its switch drops them for "
                        + tuning.muteMs + " ms at a time",
                now);
        mute(what, port, now);
    }

    private void mute(Mute what, ConnectPoint port, long now) {
        if (mutedUntil.put(what, port, now + tuning.muteMs) == null) {
            count("mutes");
            trapsVersion++;
        }
    }

    private void complain(ConnectPoint port, Object topic, String what, long now) {
        if (quietUntil.putIfAbsent(List.of(port, topic), now + COMPLAIN_EVERY_MS) == null) {
            out.refused(edge.nameOf(port), what);
        }
    }

    private void count(String counter) {
        counters.merge(counter, 1L, Long::sum);
    }

    /** Sends the queries that are due and ends what has expired. To be called about ten times a second. */
    public void tick(Ports ports, long now) {
        if (edge != ports) {
            edge = ports;
            List.copyOf(senders.all()).stream()
                    .filter(sender -> !edge.isEdge(sender.port()))
                    .forEach(this::forget);
        }
        // Before mutes end, so that the query that follows one finds its rule gone.
        members.tick(edge, ranges, port -> mutedUntil.contains(Mute.REPORTS, port), now);
        trapsVersion += mutedUntil.values().removeIf(until -> until <= now) ? 1 : 0;
        quietUntil.values().removeIf(until -> until <= now);
    }

    /** Takes the switches' count of each sender's packets, and forgets those that have been silent for too long. */
    public void age(ToLongFunction<Sender> packets, long now) {
        for (Sender sender : List.copyOf(senders.all())) {
            if (edge.isHeard(sender.port())) {
                senders.count(sender, packets.applyAsLong(sender), now);
            } else {
                senders.touch(sender, now);
            }
            if (senders.silentMs(sender, now) >= tuning.senderTimeoutMs) {
                forget(sender);
            }
        }
    }

    private void forget(Sender sender) {
        senders.remove(sender);
        streamsVersion += streams.remove(sender) == null ? 0 : 1;
        trapsVersion++;
    }

    private void rebuildChanged() {
        for (IpAddress group : changedGroups) {
            for (Sender sender : senders.to(group)) {
                List<ConnectPoint> receivers = members.receiversOf(sender);
                StreamSpec spec = receivers.isEmpty()
                        ? null
                        : LearntStreams.specOf(
                                senders.nameOf(sender),
                                sender,
                                receivers,
                                ranges.find(group).orElseThrow());
                if (!Objects.equals(spec, streams.get(sender))) {
                    streams.compute(sender, (same, old) -> spec);
                    streamsVersion++;
                }
            }
        }
        changedGroups.clear();
    }

    public List<StreamSpec> streams() {
        rebuildChanged();
        return List.copyOf(streams.values());
    }

    /** Changes whenever {@link #streams()} does. */
    public long streamsVersion() {
        rebuildChanged();
        return streamsVersion;
    }

    /** Changes whenever the ranges, the senders or the muted ports do. */
    public long trapsVersion() {
        return trapsVersion;
    }

    public Set<Sender> senders() {
        return Set.copyOf(senders.all());
    }

    public Set<ConnectPoint> muted(Mute what) {
        return Set.copyOf(mutedUntil.row(what).keySet());
    }

    public Table memberTable(long now) {
        return members.table(edge, now);
    }

    public Table senderTable(long now) {
        Table table = new Table("stream", "port", "mac", "receivers", "silentS");
        senders.all()
                .forEach(sender -> table.add(
                        senders.nameOf(sender),
                        edge.nameOf(sender.port()),
                        sender.mac(),
                        Lists.transform(members.receiversOf(sender), edge::nameOf),
                        senders.silentMs(sender, now) / 1000));
        return table;
    }

    /** What is held now, and what has happened since this node became the writer. */
    public Table counterTable() {
        Table table = new Table("counter", "value")
                .add("memberships", members.size())
                .add("senders", senders.all().size());
        counters.forEach(table::add);
        return table;
    }
}
