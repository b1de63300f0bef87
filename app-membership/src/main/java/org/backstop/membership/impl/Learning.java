package org.backstop.membership.impl;

import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Sets;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.service.Event;
import org.backstop.core.service.StreamSupplyService;
import org.backstop.core.text.Table;
import org.backstop.core.traffic.LearnRange;
import org.backstop.membership.compile.Traps;
import org.backstop.membership.learn.Learner;
import org.backstop.membership.learn.Mute;
import org.backstop.membership.learn.Ports;
import org.backstop.membership.learn.Ranges;
import org.backstop.membership.learn.Tuning;
import org.backstop.membership.wire.FrameReader;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;
import org.onosproject.net.Port;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.packet.DefaultOutboundPacket;
import org.onosproject.net.packet.PacketContext;
import org.onosproject.net.packet.PacketProcessor;

/** Runs a {@link Learner} while this node is the writer: feeds it frames and time, and passes on what it decides. */
final class Learning implements AutoCloseable {
    private static final String ORIGIN = StreamSupplyService.LEARNT;
    private static final long TICK_MS = 100;
    private static final long SURVEY_EVERY_MS = 500;
    private static final long AGE_EVERY_MS = 2_000;
    /** A lone join goes to core at once; in a rush they go together, since core binds all streams anew each time. */
    private static final long PUBLISH_GAP_MS = 25;

    private final Services onos;
    private final Loop protocol = new Loop("membership");
    private final Loop rules = new Loop("membership-rules");
    private final TrapWriter traps;
    private final Relay relay;
    private final Gate gate;
    private final PacketProcessor processor = this::process;

    private volatile Tuning tuning;
    private volatile Ranges ranges = Ranges.NONE;

    /** Null unless this node is the writer. */
    private Learner learner;

    private Ports ports;
    private Set<DeviceId> connected = Set.of();
    private Set<DeviceId> heard = Set.of();
    private long surveyedMs;
    private long publishedMs;
    private boolean publishDue;
    private long streamsVersion;
    private long trapsVersion;
    private boolean withdrawn;

    Learning(Services onos, Tuning tuning) {
        this.onos = onos;
        this.tuning = tuning;
        this.traps = new TrapWriter(onos.appId, onos.verificationService, onos.extensionService);
        this.relay = new Relay(onos.cluster, onos.statusService::isWriter, protocol, new Arrivals());
        this.gate = new Gate(relay);
        // Before forwarding apps, which would flood reports, and after the advisors that locate hosts.
        onos.packets.addProcessor(processor, PacketProcessor.director(0));
        protocol.every(TICK_MS, this::tick);
        rules.every(TICK_MS, () -> traps.write(now()));
        rules.every(AGE_EVERY_MS, this::age);
    }

    private static long now() {
        return System.nanoTime() / 1_000_000;
    }

    void configure(Tuning changed) {
        tuning = changed;
    }

    private void process(PacketContext context) {
        ConnectPoint port = plain(context.inPacket().receivedFrom());
        Ranges current = ranges;
        ByteBuffer frame = context.inPacket().unparsed();
        boolean taken = !current.isEmpty()
                && Ports.isEdge(onos.statusService.network(), port)
                && gate.offer(port, frame, current, tuning, now());
        if (taken || FrameReader.isWrapped(frame)) {
            context.block();
        }
    }

    /** Without the port's name. */
    private static ConnectPoint plain(ConnectPoint port) {
        return new ConnectPoint(
                port.deviceId(), PortNumber.portNumber(port.port().toLong()));
    }

    private synchronized void tick() {
        List<LearnRange> wanted =
                withdrawn ? List.of() : onos.streamService.traffic().learn();
        ranges = new Ranges(wanted, tuning.vlans);
        if (!onos.statusService.isWriter()) {
            learner = null;
            traps.rest();
            return;
        }
        long now = now();
        if (learner == null || now - surveyedMs >= SURVEY_EVERY_MS || !heard.equals(traps.armed(ranges))) {
            survey(now);
        }
        if (learner == null) {
            Learner fresh = new Learner(tuning, ranges, ports, new Effects());
            fresh.resume(onos.supply.supplied(ORIGIN), now);
            learner = fresh;
            streamsVersion = -1;
            trapsVersion = -1;
        }
        learner.configure(tuning, ranges);
        learner.tick(ports, now);
        publish();
    }

    private void survey(long now) {
        Network network = onos.statusService.network();
        Set<DeviceId> available = network.switches().stream()
                .map(Switch::id)
                .filter(onos.devices::isAvailable)
                .collect(toSet());
        if (!available.equals(connected)) {
            connected = available;
            trapsVersion = -1;
        }
        heard = traps.armed(ranges);
        Set<ConnectPoint> up = new HashSet<>();
        for (DeviceId device : ranges.isEmpty() ? Set.<DeviceId>of() : connected) {
            onos.devices.getPorts(device).stream()
                    .filter(Port::isEnabled)
                    .forEach(port -> up.add(plain(new ConnectPoint(device, port.number()))));
        }
        ports = new Ports(network, Sets.intersection(heard, connected), up);
        surveyedMs = now;
    }

    private synchronized void publish() {
        publishDue = false;
        if (learner == null) {
            return;
        }
        if (trapsVersion != learner.trapsVersion()) {
            trapsVersion = learner.trapsVersion();
            traps.want(
                    new Traps(ranges, learner.senders(), learner.muted(Mute.REPORTS), learner.muted(Mute.SENDERS)),
                    connected);
            rules.execute(() -> traps.write(now()));
        }
        if (streamsVersion != learner.streamsVersion() && onos.supply.supply(ORIGIN, learner.streams())) {
            streamsVersion = learner.streamsVersion();
            publishedMs = now();
        }
    }

    private void publishSoon() {
        if (!publishDue) {
            publishDue = true;
            protocol.after(publishedMs + PUBLISH_GAP_MS - now(), this::publish);
        }
    }

    private void age() {
        Set<DeviceId> switches = new HashSet<>();
        synchronized (this) {
            if (learner != null) {
                learner.senders().forEach(sender -> switches.add(sender.port().deviceId()));
            }
        }
        SenderCounters counters = new SenderCounters();
        switches.forEach(device -> onos.flows.getFlowEntries(device).forEach(counters::add));
        synchronized (this) {
            if (learner != null) {
                learner.age(counters, now());
            }
        }
    }

    /** Empty unless this node is the writer. */
    synchronized Optional<Table> table(BiFunction<Learner, Long, Table> which) {
        return Optional.ofNullable(learner).map(running -> which.apply(running, now()));
    }

    /** Takes back the app's streams and rules, for good. */
    void withdraw() {
        synchronized (this) {
            withdrawn = true;
            tick();
        }
        traps.write(now());
    }

    /** Leaves the streams and the rules as they are. */
    @Override
    public void close() {
        onos.packets.removeProcessor(processor);
        relay.close();
        protocol.close();
        rules.close();
    }

    private final class Arrivals implements Gate.Sink {
        @Override
        public void frame(ConnectPoint port, ByteBuffer frame) {
            synchronized (Learning.this) {
                if (learner != null) {
                    learner.hear(port, frame, now());
                    publishSoon();
                }
            }
        }

        @Override
        public void flooded(Mute what, ConnectPoint port) {
            synchronized (Learning.this) {
                if (learner != null) {
                    learner.flooded(what, port, now());
                    publish();
                }
            }
        }
    }

    private final class Effects implements Learner.Output {
        @Override
        public void send(ConnectPoint port, byte[] frame) {
            onos.packets.emit(new DefaultOutboundPacket(
                    port.deviceId(),
                    DefaultTrafficTreatment.builder().setOutput(port.port()).build(),
                    ByteBuffer.wrap(frame)));
        }

        @Override
        public void refused(String port, String what) {
            onos.extensionService.log(Event.of(Event.Type.NOTICE, port, what));
        }
    }
}
