package org.backstop.experiments.pcount;

import static com.google.common.base.Preconditions.checkState;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.backstop.core.fabric.Egress;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.fabric.Field;
import org.backstop.core.fabric.Marks;
import org.backstop.core.fabric.Packet;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Program;
import org.backstop.core.program.Rule;
import org.backstop.core.traffic.Stream;
import org.backstop.pcount.PcountComponent;
import org.backstop.pcount.compile.Marking;
import org.backstop.pcount.monitor.Switches;
import org.backstop.pcount.plan.Tuning;
import org.onlab.packet.MacAddress;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultFlowEntry;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;

/** The verifier's switches, with counters that are seen only when polled, and links that lose packets. */
final class ModelSwitches implements Switches {
    private static final Marking MARKING = new Marking(ModelCore.LAYOUT, new Tuning(PcountComponent.defaults()));

    /** What one switch does with one packet. It is worked out once, for all packets like it. */
    private final class Visit implements Egress {
        final List<Counter> matched = new ArrayList<>();
        final List<Map.Entry<Arc, Packet>> sent = new ArrayList<>();
        final List<Visit> next = new ArrayList<>();
        final Stream stream;
        int clean;
        int unclean;

        Visit(Stream stream, Switch at, Packet packet) {
            this.stream = stream;
            fabric.process(at, packet, new Marks(), this);
            sent.forEach(copy -> next.add(null));
        }

        @Override
        public void forwarded(Arc arc, Packet packet) {
            sent.add(Map.entry(arc, packet));
        }

        @Override
        public void delivered(Switch at, long port, Packet packet) {
            int receiver = stream == null ? -1 : stream.receiverAt(at, port);
            if (receiver >= 0
                    && packet.isCleanCopy(Packet.of(stream), stream.receivers().get(receiver))) {
                clean++;
            } else {
                unclean++;
            }
        }

        @Override
        public void matched(Rule rule) {
            matched.add(counters.get(rule.flow()));
        }

        void repeat() {
            matched.forEach(counter -> counter.packets++);
            delivered += clean;
            misdelivered += unclean;
            for (int i = 0; i < sent.size(); i++) {
                Arc arc = sent.get(i).getKey();
                Packet packet = sent.get(i).getValue();
                if (random.nextDouble() < loss.getOrDefault(arc, 0.0)) {
                    dropped++;
                    droppedColoured += MARKING.uncoloured(packet).sameHeaders(packet) ? 0 : 1;
                } else {
                    if (next.get(i) == null) {
                        next.set(i, new Visit(stream, arc.dst(), packet));
                    }
                    next.get(i).repeat();
                }
            }
        }
    }

    private static final class Counter {
        final long since;
        long packets;
        FlowEntry polled;

        Counter(long since) {
            this.since = since;
        }
    }

    /** Clean copies at receivers. */
    long delivered;
    /** Copies at other hosts, or with a tag left on. */
    long misdelivered;
    /** Packets that links have lost, and those among them that had a colour. */
    long dropped;

    long droppedColoured;

    final Map<Arc, Double> loss = new HashMap<>();
    final Set<DeviceId> disconnected = new HashSet<>();
    private final Network network;
    private final Random random;
    private final LongSupplier clock;
    private final Map<FlowRule, Counter> counters = new HashMap<>();
    private final IdentityHashMap<Object, Visit> visits = new IdentityHashMap<>();
    private Program program = Program.EMPTY;
    private Fabric fabric;

    ModelSwitches(Network network, long seed, LongSupplier clock) {
        this.network = network;
        this.random = new Random(seed);
        this.clock = clock;
    }

    /** Replaces all rules. Those that keep their place keep their counters. */
    void load(Program all, Failure down) {
        program.minus(all).rules().forEach(rule -> counters.remove(rule.flow()));
        all.minus(program).rules().forEach(rule -> counters.put(rule.flow(), new Counter(clock.getAsLong())));
        program = all;
        fabric = Fabric.of(network, all);
        checkState(fabric.defects().isEmpty(), "a switch would refuse: %s", fabric.defects());
        fabric = fabric.under(down);
        visits.clear();
    }

    Fabric fabric() {
        return fabric;
    }

    Program program() {
        return program;
    }

    void send(Stream stream) {
        visits.computeIfAbsent(
                        stream,
                        key -> new Visit(
                                stream,
                                stream.source().attachment(),
                                Packet.of(stream)
                                        .with(
                                                Field.IN_PORT,
                                                stream.source().port().toLong())))
                .repeat();
    }

    /** Reads a switch's counters. They become visible when the result is run. */
    Runnable poll(DeviceId device) {
        long now = clock.getAsLong();
        IdentityHashMap<Counter, FlowEntry> read = new IdentityHashMap<>();
        for (Rule rule : program.rules(device)) {
            Counter counter = counters.get(rule.flow());
            long age = TimeUnit.MILLISECONDS.toSeconds(now - counter.since);
            read.put(
                    counter,
                    new DefaultFlowEntry(rule.flow(), FlowEntry.FlowEntryState.ADDED, age, counter.packets, 0) {
                        @Override
                        public long lastSeen() {
                            return now;
                        }
                    });
        }
        return () -> read.forEach((counter, entry) -> counter.polled = entry);
    }

    /** Sets a switch's counters to zero, as a restart would. */
    void reset(DeviceId device) {
        for (Rule rule : program.rules(device)) {
            Counter fresh = new Counter(clock.getAsLong());
            fresh.polled = counters.put(rule.flow(), fresh).polled;
        }
        visits.clear();
    }

    @Override
    public boolean isConnected(DeviceId device) {
        return !disconnected.contains(device);
    }

    @Override
    public Optional<FlowEntry> counters(FlowRule rule) {
        return Optional.ofNullable(counters.get(rule)).map(counter -> counter.polled);
    }

    @Override
    public List<FlowRule> rules(DeviceId device) {
        return program.rules(device).stream().map(Rule::flow).collect(toList());
    }

    @Override
    public void inject(DeviceId device, MacAddress destination) {
        Packet frame = Packet.blank()
                .with(Field.IN_PORT, PortNumber.CONTROLLER.toLong())
                .with(Field.ETH_TYPE, Short.toUnsignedLong(Marking.PROBE_TYPE))
                .with(Field.ETH_DST, destination.toLong());
        new Visit(null, network.findSwitch(device).orElseThrow(), frame).repeat();
    }
}
