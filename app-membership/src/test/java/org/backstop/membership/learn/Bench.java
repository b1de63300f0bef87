package org.backstop.membership.learn;

import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.settings.Settings;
import org.backstop.core.testing.Networks;
import org.backstop.core.traffic.GroupAddress;
import org.backstop.core.traffic.LearnRange;
import org.backstop.core.traffic.Resolution;
import org.backstop.core.traffic.Traffic;
import org.backstop.membership.MembershipComponent;
import org.backstop.membership.wire.FrameReader;
import org.backstop.membership.wire.FrameWriter;
import org.backstop.membership.wire.GroupRecord;
import org.backstop.membership.wire.MalformedException;
import org.backstop.membership.wire.Query;
import org.backstop.membership.wire.Report;
import org.onlab.packet.Ethernet;
import org.onlab.packet.IPv4;
import org.onlab.packet.IpAddress;
import org.onlab.packet.MacAddress;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;

/** A learner on the switches a, b, c and d, with a clock that the test turns. Ports go by their switch's name. */
final class Bench implements Learner.Output {
    static final MacAddress MAC = MacAddress.valueOf("02:00:00:00:00:01");

    final Network network = Networks.of("a-b b-c c-d d-a");
    final Ranges ranges = new Ranges(
            List.of(
                    LearnRange.of("224.0.0.0/5", null, null, null),
                    LearnRange.of("239.2.0.0/16", "frr-multicast", 8.0, null)),
            Set.of(7));
    final ListMultimap<ConnectPoint, Query> queries = ArrayListMultimap.create();
    final List<String> refusals = new ArrayList<>();
    final Set<DeviceId> heard = network.switches().stream().map(Switch::id).collect(toSet());
    final Learner learner;
    BiConsumer<ConnectPoint, Query> hosts = (port, query) -> {};
    long now = 1_000_000;

    private final List<Runnable> answers = new ArrayList<>();

    /** The arguments are names and values of settings. */
    Bench(Object... settings) {
        Settings all = MembershipComponent.defaults();
        for (int i = 0; i < settings.length; i += 2) {
            all = all.with((String) settings[i], settings[i + 1]);
        }
        learner = new Learner(new Tuning(all), ranges, ports(), this);
    }

    private Ports ports() {
        return new Ports(
                network, heard, network.hosts().stream().map(Endpoint::location).collect(toSet()));
    }

    ConnectPoint port(String name) {
        return network.hosts().stream()
                .filter(host -> host.attachment().name().equals(name))
                .findFirst()
                .orElseThrow()
                .location();
    }

    void pass(long millis) {
        Ports ports = ports();
        for (long end = now + millis; now < end; ) {
            now += 100;
            learner.tick(ports, now);
            List<Runnable> due = List.copyOf(answers);
            answers.clear();
            due.forEach(Runnable::run);
        }
    }

    void hear(String at, byte[] frame) {
        learner.hear(port(at), ByteBuffer.wrap(frame), now);
    }

    static List<IpAddress> addresses(String... texts) {
        return Arrays.stream(texts).map(IpAddress::valueOf).collect(toList());
    }

    void report(String at, GroupRecord.Type type, String group, String... sources) {
        report(at, 0, new GroupRecord(GroupRecord.Dialect.SOURCES, type, IpAddress.valueOf(group), addresses(sources)));
    }

    void report(String at, int vlan, GroupRecord record) {
        hear(at, FrameWriter.write(new Report(vlan, MAC, IpAddress.valueOf("10.9.9.9"), List.of(record))));
    }

    void send(String at, int vlan, String source, String group) {
        Ethernet frame = new Ethernet()
                .setSourceMACAddress(MAC)
                .setDestinationMACAddress(GroupAddress.parse(group).mac())
                .setVlanID(vlan == 0 ? Ethernet.VLAN_UNTAGGED : (short) vlan)
                .setEtherType(Ethernet.TYPE_IPV4);
        frame.setPayload(new IPv4().setSourceAddress(source).setDestinationAddress(group));
        hear(at, frame.serialize());
    }

    /** The switches at which core would deliver a stream, as one word. */
    String receivers(String stream) {
        Set<String> names = new TreeSet<>();
        Resolution.of(Traffic.of(learner.streams()), network).orThrow().stream()
                .filter(bound -> bound.name().equals(stream))
                .forEach(bound -> bound.receivers()
                        .forEach(end -> names.add(end.attachment().name())));
        return String.join("", names);
    }

    @Override
    public void send(ConnectPoint port, byte[] frame) {
        try {
            Query query = (Query) FrameReader.read(ByteBuffer.wrap(frame)).orElseThrow();
            if (query.vlan() == 0) {
                queries.put(port, query);
                answers.add(() -> hosts.accept(port, query));
            }
        } catch (MalformedException e) {
            throw new AssertionError(e);
        }
    }

    @Override
    public void refused(String port, String what) {
        refusals.add(port + ": " + what);
    }
}
