package org.backstop.sandbox.network;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.backstop.core.fabric.Egress;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.fabric.Field;
import org.backstop.core.fabric.Marks;
import org.backstop.core.fabric.Packet;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Rule;
import org.backstop.core.service.Simulation;
import org.backstop.core.traffic.Resolution;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.Traffic;
import org.backstop.sandbox.onos.Packets;
import org.onlab.packet.Ethernet;
import org.onlab.packet.IPv4;
import org.onlab.packet.MacAddress;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;

/** Switches, cables and sending hosts. It is the {@link Simulation} that the dashboard and the shell control. */
public final class SimulatedNetwork implements Simulation, AutoCloseable {
    private static final long TICK_MS = 25;
    private static final int PACKETS_PER_TICK = 5;
    /** Shared among all streams, so that a big network slows its packets rather than the machine. */
    private static final int DELIVERIES_PER_TICK = 2_000;

    private static final int MOST_HOPS = 20_000;
    private static final long ZAP_EVERY_MS = 1_500;

    private final Network network;
    private final SwitchTables tables;
    private final Viewers viewers;
    private final Random random = new Random(1);
    private final Set<Stream> servedInFull = new HashSet<>();
    private final Marks marks = new Marks();
    private final Set<String> failedCables = new HashSet<>();
    private final Set<DeviceId> failedSwitches = new HashSet<>();
    private final Map<String, Double> losses = new ConcurrentHashMap<>();
    private final Map<String, Packets> packets = new ConcurrentHashMap<>();
    private final List<Consumer<Set<Cable>>> listeners = new CopyOnWriteArrayList<>();
    private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor(new ThreadFactoryBuilder()
            .setNameFormat("sandbox-clock")
            .setDaemon(true)
            .build());

    private volatile Failure failure = Failure.NONE;
    private volatile List<Stream> streams = List.of();
    private volatile BiConsumer<ConnectPoint, byte[]> controller = (port, frame) -> {};

    public SimulatedNetwork(Network network) {
        this.network = network;
        this.tables = new SwitchTables(network);
        this.viewers = new Viewers(network, (port, frame) -> controller.accept(port, frame));
        every(TICK_MS, this::tick);
        every(ZAP_EVERY_MS, viewers::zap);
    }

    /** Runs a task again and again, on the thread that sends the packets. */
    @SuppressWarnings("FutureReturnValueIgnored") // it ends with the clock
    public void every(long millis, Runnable task) {
        clock.scheduleWithFixedDelay(task, millis, millis, TimeUnit.MILLISECONDS);
    }

    public Network network() {
        return network;
    }

    public SwitchTables tables() {
        return tables;
    }

    public Viewers viewers() {
        return viewers;
    }

    /** Hears the frames from hosts that the switches send up: IGMP, and packets to IPv4 groups. */
    public void setController(BiConsumer<ConnectPoint, byte[]> listener) {
        controller = listener;
    }

    @Override
    public boolean hasViewers() {
        return viewers.isZapping();
    }

    @Override
    public void setViewers(boolean on) {
        viewers.setZapping(on);
    }

    /** What is down. */
    public Failure failure() {
        return failure;
    }

    /** Hears of cables that have gone down or come up. */
    public void addListener(Consumer<Set<Cable>> listener) {
        listeners.add(listener);
    }

    /** Makes the sources of these streams send, and no others but the viewers' headend. */
    public void send(Traffic traffic) {
        streams = Resolution.of(traffic, network).streams();
        viewers.setRanges(traffic.learn());
        packets.keySet()
                .retainAll(Lists.transform(sending(), stream -> stream.spec().name()));
    }

    private List<Stream> sending() {
        return ImmutableList.copyOf(Iterables.concat(streams, viewers.watched()));
    }

    public List<Stream> streams() {
        return streams;
    }

    private void tick() {
        for (Stream idle : viewers.unwatched()) {
            packets.remove(idle.name());
            inject(
                    idle.source().attachment().id(),
                    Packet.of(idle).with(Field.IN_PORT, idle.source().port().toLong()));
        }
        List<Stream> sending = sending();
        servedInFull.retainAll(viewers.watched());
        int deliveries =
                sending.stream().mapToInt(stream -> stream.receivers().size()).sum();
        int count = Math.max(1, Math.min(PACKETS_PER_TICK, DELIVERIES_PER_TICK / Math.max(1, deliveries)));
        for (Stream stream : sending) {
            Packet sent = Packet.of(stream);
            for (int i = 0; i < count; i++) {
                int received = new Flight(stream, sent)
                        .from(
                                stream.source().attachment(),
                                sent.with(Field.IN_PORT, stream.source().port().toLong()));
                if (hasStarted(stream, received)) {
                    packets.merge(
                            stream.spec().name(),
                            new Packets(1, stream.receivers().size(), received),
                            (a, b) -> new Packets(
                                    a.sent() + b.sent(), a.expected() + b.expected(), a.received() + b.received()));
                }
            }
        }
    }

    /** Until its rules are in, a new stream has lost nothing, and neither has a host that has just joined. */
    private boolean hasStarted(Stream stream, int received) {
        if (received == stream.receivers().size()) {
            servedInFull.add(stream);
        }
        return viewers.watched().contains(stream)
                ? servedInFull.contains(stream)
                : received > 0 || packets.containsKey(stream.spec().name());
    }

    /** Puts a packet that nobody waits for into a switch's first table. */
    public void inject(DeviceId device, Packet packet) {
        new Flight(null, packet).from(network.findSwitch(device).orElseThrow(), packet);
    }

    @Override
    public synchronized void fail(Set<String> cables, Set<DeviceId> switches) {
        failedCables.addAll(cables);
        failedSwitches.addAll(switches);
        changed();
    }

    @Override
    public synchronized void repair(Set<String> cables, Set<DeviceId> switches) {
        failedCables.removeAll(cables);
        failedSwitches.removeAll(switches);
        changed();
    }

    private void changed() {
        Failure before = failure;
        failure = Failure.of(
                network,
                failedCables.stream()
                        .flatMap(key -> network.findCable(key).stream())
                        .collect(toList()),
                failedSwitches.stream()
                        .flatMap(id -> network.findSwitch(id).stream())
                        .collect(toList()));
        Set<Cable> turned =
                Sets.symmetricDifference(before.cables(), failure.cables()).immutableCopy();
        listeners.forEach(listener -> listener.accept(turned));
    }

    @Override
    public synchronized Set<String> failedCables() {
        return Set.copyOf(failedCables);
    }

    @Override
    public synchronized Set<DeviceId> failedSwitches() {
        return Set.copyOf(failedSwitches);
    }

    @Override
    public void degrade(String cable, double loss) {
        losses.compute(cable, (key, old) -> loss > 0 ? loss : null);
    }

    @Override
    public Map<String, Double> losses() {
        return Map.copyOf(losses);
    }

    @Override
    public Map<String, Packets> packets() {
        return Map.copyOf(packets);
    }

    @Override
    public void close() {
        clock.shutdownNow();
    }

    /** One packet with its copies. It takes no time, and no rule changes while it is under way. */
    private final class Flight implements Egress {
        private final Stream stream;
        private final Packet sent;
        private final Deque<Map.Entry<Switch, Packet>> pending = new ArrayDeque<>();
        private final BitSet received = new BitSet();

        Flight(Stream stream, Packet sent) {
            this.stream = stream;
            this.sent = sent;
        }

        int from(Switch first, Packet packet) {
            synchronized (tables) {
                Fabric fabric = tables.fabric().under(failure);
                pending.add(Map.entry(first, packet));
                for (int hops = 0; !pending.isEmpty() && hops < MOST_HOPS; hops++) {
                    Map.Entry<Switch, Packet> next = pending.remove();
                    fabric.process(next.getKey(), next.getValue(), marks, this);
                }
            }
            return received.cardinality();
        }

        @Override
        public void forwarded(Arc arc, Packet packet) {
            if (random.nextDouble() >= losses.getOrDefault(arc.cable().key(), 0.0)) {
                pending.add(Map.entry(arc.dst(), packet));
            }
        }

        @Override
        public void delivered(Switch at, long port, Packet packet) {
            int receiver = stream == null ? -1 : stream.receiverAt(at, port);
            if (receiver >= 0 && packet.isCleanCopy(sent, stream.receivers().get(receiver))) {
                // A receiver drops the second copy that live-live sends.
                received.set(receiver);
            }
        }

        @Override
        public void punted(Switch at, Packet packet) {
            if (packet.get(Field.ETH_DST) >>> 24 == 0x01005e) {
                Ethernet frame = new Ethernet()
                        .setDestinationMACAddress(MacAddress.valueOf(packet.get(Field.ETH_DST)))
                        .setSourceMACAddress(MacAddress.valueOf(packet.get(Field.ETH_SRC)))
                        .setEtherType(Ethernet.TYPE_IPV4);
                frame.setPayload(new IPv4()
                        .setSourceAddress((int) packet.get(Field.IP_SRC))
                        .setDestinationAddress((int) packet.get(Field.IP_DST)));
                controller.accept(
                        new ConnectPoint(at.id(), PortNumber.portNumber(packet.get(Field.IN_PORT))), frame.serialize());
            }
        }

        @Override
        public void matched(Rule rule) {
            tables.count(rule);
        }
    }
}
