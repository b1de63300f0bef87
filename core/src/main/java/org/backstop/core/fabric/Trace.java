package org.backstop.core.fabric;

import static java.util.stream.Collectors.toList;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Switch;
import org.backstop.core.traffic.Stream;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.PortNumber;

/** Where one packet of a stream and all its copies went. */
public final class Trace {
    /** More than any tree needs; only copies that multiply in a loop get this far. */
    private static final int MOST_HOPS = 200_000;

    /** One copy entering one switch. */
    public static final class Hop {
        private final Hop parent;
        private final Arc arc;
        private final Switch at;
        private final Packet packet;
        private int index;
        private List<Cable> watched = List.of();

        private Hop(Hop parent, Arc arc, Switch at, Packet packet) {
            this.parent = parent;
            this.arc = arc;
            this.at = at;
            this.packet = packet;
        }

        /** The place in {@link Trace#hops()}. */
        public int index() {
            return index;
        }

        /** Null at the source's switch. */
        public Hop parent() {
            return parent;
        }

        /** The arc that it came by; null at the source's switch. */
        public Arc arc() {
            return arc;
        }

        public Switch at() {
            return at;
        }

        public Packet packet() {
            return packet;
        }

        /** The cables whose state decided which buckets it took. */
        public List<Cable> watched() {
            return Collections.unmodifiableList(watched);
        }

        /** The most bytes that had been added to it on any link so far. */
        public int addedBytes() {
            int most = 0;
            for (Hop hop = this; hop != null; hop = hop.parent) {
                most = Math.max(most, hop.packet.addedBytes());
            }
            return most;
        }

        /** The arcs from the source's switch to here. */
        public List<Arc> path() {
            Deque<Arc> path = new ArrayDeque<>();
            for (Hop hop = this; hop.arc != null; hop = hop.parent) {
                path.addFirst(hop.arc);
            }
            return new ArrayList<>(path);
        }
    }

    /** One clean copy that a receiver gets. */
    public static final class Delivery {
        private final int receiver;
        private final Hop hop;
        private final long port;

        private Delivery(int receiver, Hop hop, long port) {
            this.receiver = receiver;
            this.hop = hop;
            this.port = port;
        }

        /** The place in the stream's receivers. */
        public int receiver() {
            return receiver;
        }

        public Hop hop() {
            return hop;
        }

        /** Which of the receiver's ports it leaves by. */
        public ConnectPoint port() {
            return new ConnectPoint(hop.at.id(), PortNumber.portNumber(port));
        }
    }

    private final Stream stream;
    private final List<Hop> hops = new ArrayList<>();
    private final int[] copies;
    private final Hop[] arrivals;
    private final List<Delivery> deliveries = new ArrayList<>();
    private final List<String> strays = new ArrayList<>(0);
    private final List<String> tagged = new ArrayList<>(0);
    private final List<Map.Entry<Switch, Egress.Drop>> drops = new ArrayList<>(0);
    private final List<Hop> punts = new ArrayList<>(0);
    private Switch loop;

    Trace(Fabric fabric, Stream stream, Packet sent, Marks marks) {
        this.stream = stream;
        copies = new int[stream.receivers().size()];
        arrivals = new Hop[copies.length];
        Walker walker = new Walker(sent);
        walker.pending.push(new Hop(
                null,
                null,
                stream.source().attachment(),
                sent.arriving(stream.source().port().toLong())));
        while (!walker.pending.isEmpty() && hops.size() < MOST_HOPS) {
            Hop hop = walker.pending.pop();
            hop.index = hops.size();
            hops.add(hop);
            walker.current = hop;
            fabric.process(hop.at, hop.packet, marks, walker);
        }
        if (!walker.pending.isEmpty()) {
            loop = walker.current.at;
        }
    }

    public Stream stream() {
        return stream;
    }

    /** Every entry into a switch, depth first: the hops that follow from one come right after it. */
    public List<Hop> hops() {
        return Collections.unmodifiableList(hops);
    }

    /** The arcs crossed, each as often as a copy crossed it. */
    public List<Arc> arcs() {
        return hops.stream().skip(1).map(Hop::arc).collect(toList());
    }

    /** The most bytes that were added to any copy on any link. */
    public int addedBytes() {
        return hops.stream().mapToInt(hop -> hop.packet.addedBytes()).max().orElse(0);
    }

    /** How many clean copies reached the stream's n-th receiver. */
    public int copies(int receiver) {
        return copies[receiver];
    }

    /** The hop that handed the n-th receiver its first copy. */
    public Optional<Hop> arrival(int receiver) {
        return Optional.ofNullable(arrivals[receiver]);
    }

    /** Every clean copy that any receiver got. */
    public List<Delivery> deliveries() {
        return Collections.unmodifiableList(deliveries);
    }

    /** Edge ports that got a copy without being a receiver's. */
    public List<String> strays() {
        return Collections.unmodifiableList(strays);
    }

    /** Receivers that got a copy with a tag left on, or with headers changed. */
    public List<String> tagged() {
        return Collections.unmodifiableList(tagged);
    }

    /** Where and why copies ended inside a switch. A flooded copy that nobody needs ends so too. */
    public List<Map.Entry<Switch, Egress.Drop>> drops() {
        return Collections.unmodifiableList(drops);
    }

    /** The hops that sent a copy to the controller. */
    public List<Hop> punts() {
        return Collections.unmodifiableList(punts);
    }

    /** A switch through which a copy would circle for ever. */
    public Optional<Switch> loop() {
        return Optional.ofNullable(loop);
    }

    /** Whether nothing happened that must never happen. Loss may have. */
    public boolean isSafe() {
        return isSafe(1);
    }

    /** The same where that many copies are due. */
    public boolean isSafe(int due) {
        return loop == null
                && strays.isEmpty()
                && tagged.isEmpty()
                && Arrays.stream(copies).allMatch(count -> count <= due)
                && drops.stream().noneMatch(drop -> drop.getValue().isDefect());
    }

    /** Whether every receiver got exactly one clean copy, and nothing else happened. */
    public boolean isPerfect() {
        return isPerfect(1);
    }

    /** The same where that many copies are due. */
    public boolean isPerfect(int due) {
        return isSafe(due) && Arrays.stream(copies).allMatch(count -> count == due);
    }

    @Override
    public String toString() {
        return "copies " + Arrays.toString(copies) + " over " + arcs() + ", drops " + drops + ", strays " + strays
                + ", tagged " + tagged + (loop == null ? "" : ", loop at " + loop);
    }

    private final class Walker implements Egress {
        private final Packet sent;
        private final Deque<Hop> pending = new ArrayDeque<>();
        private final BitSet crossed = new BitSet();
        private Hop current;

        Walker(Packet sent) {
            this.sent = sent;
        }

        @Override
        public void forwarded(Arc arc, Packet packet) {
            for (Hop earlier = current; crossed.get(arc.index()) && earlier.arc != null; earlier = earlier.parent) {
                if (earlier.arc.index() == arc.index() && earlier.packet.sameHeaders(packet)) {
                    loop = arc.src();
                    return;
                }
            }
            crossed.set(arc.index());
            pending.push(new Hop(current, arc, arc.dst(), packet));
        }

        @Override
        public void delivered(Switch at, long port, Packet packet) {
            int receiver = stream.receiverAt(at, port);
            if (receiver < 0) {
                strays.add(at + "/" + port);
            } else if (!packet.isCleanCopy(sent, stream.receivers().get(receiver))) {
                tagged.add(stream.receivers().get(receiver) + " gets " + packet);
            } else {
                deliveries.add(new Delivery(receiver, current, port));
                if (copies[receiver]++ == 0) {
                    arrivals[receiver] = current;
                }
            }
        }

        @Override
        public void watched(Cable cable) {
            if (current.watched.isEmpty()) {
                current.watched = new ArrayList<>(2);
            }
            current.watched.add(cable);
        }

        @Override
        public void punted(Switch at, Packet packet) {
            punts.add(current);
        }

        @Override
        public void dropped(Switch at, Drop why) {
            drops.add(Map.entry(at, why));
        }
    }
}
