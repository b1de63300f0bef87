package org.backstop.sandbox.network;

import static java.util.stream.Collectors.toList;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Network;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.GroupAddress;
import org.backstop.core.traffic.LearnRange;
import org.backstop.core.traffic.Resolution;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;
import org.backstop.membership.wire.FrameReader;
import org.backstop.membership.wire.FrameWriter;
import org.backstop.membership.wire.GroupRecord;
import org.backstop.membership.wire.MalformedException;
import org.backstop.membership.wire.Query;
import org.backstop.membership.wire.Report;
import org.onlab.packet.Ip4Address;
import org.onlab.packet.IpPrefix;
import org.onosproject.net.ConnectPoint;

/** Simulated IPTV: the first host sends channels, and the others join and leave them by IGMPv3. */
public final class Viewers {
    private static final int ZAPPED_CHANNELS = 3;
    private static final int MOST_VIEWERS = 6;

    private final Network network;
    private final List<Endpoint> hosts;
    private final BiConsumer<ConnectPoint, byte[]> controller;
    private final Map<Ip4Address, Set<Endpoint>> channels = new LinkedHashMap<>();
    private final Random random = new Random(1);
    private List<IpPrefix> ranges = List.of();
    private boolean zapping;
    private volatile List<Stream> watched = List.of();
    private volatile List<Stream> unwatched = List.of();

    /** The last argument takes the frames that a switch would send up. */
    Viewers(Network network, BiConsumer<ConnectPoint, byte[]> controller) {
        this.network = network;
        this.hosts = network.hosts().stream()
                .filter(host -> host.ip().isPresent() && host.mac().isPresent())
                .collect(toList());
        this.controller = controller;
    }

    synchronized void setRanges(List<LearnRange> learn) {
        ranges = learn.stream().map(LearnRange::groups).filter(IpPrefix::isIp4).collect(toList());
    }

    /** The host that sends every channel. */
    public Endpoint headend() {
        if (hosts.size() < 2) {
            throw new BadInputException("joining takes a network with two hosts or more");
        }
        return hosts.get(0);
    }

    /** The headend starts a channel when it is first joined, and never stops. */
    public synchronized void join(Endpoint host, String group) {
        Ip4Address channel = channel(group);
        if (host.equals(headend()) || !hosts.contains(host)) {
            throw new BadInputException(host + " cannot join; " + headend() + " sends, and the other hosts watch");
        }
        channels.computeIfAbsent(channel, same -> new LinkedHashSet<>()).add(host);
        changed(host, GroupRecord.Type.TO_EXCLUDE, channel);
    }

    public synchronized void leave(Endpoint host, String group) {
        Ip4Address channel = channel(group);
        if (!channels.getOrDefault(channel, new LinkedHashSet<>()).remove(host)) {
            throw new BadInputException(host + " has not joined " + channel);
        }
        changed(host, GroupRecord.Type.TO_INCLUDE, channel);
    }

    private Ip4Address channel(String group) {
        return GroupAddress.parse(group)
                .ip()
                .filter(address -> ranges.stream().anyMatch(range -> range.contains(address)))
                .orElseThrow(() -> new BadInputException(
                        group + " is in no IPv4 range that is learnt; backstop-learn lists and adds ranges"))
                .getIp4Address();
    }

    synchronized boolean isZapping() {
        return zapping;
    }

    /** It takes two hosts and an IPv4 range. When it ends, every viewer leaves. */
    synchronized void setZapping(boolean on) {
        zapping = on && !ranges.isEmpty() && hosts.size() > 1;
        if (on) {
            zap();
        } else {
            channels.forEach((channel, viewers) -> List.copyOf(viewers).forEach(host -> {
                viewers.remove(host);
                changed(host, GroupRecord.Type.TO_INCLUDE, channel);
            }));
        }
    }

    /** One host joins or leaves one channel. */
    synchronized void zap() {
        if (zapping && !ranges.isEmpty()) {
            IpPrefix range = ranges.get(0);
            int hostBits = (int) (0xffffffffL >>> range.prefixLength());
            Ip4Address channel = Ip4Address.valueOf(
                    range.address().getIp4Address().toInt() | ((1 + random.nextInt(ZAPPED_CHANNELS)) & hostBits));
            List<Endpoint> watching = new ArrayList<>(channels.getOrDefault(channel, Set.of()));
            if (random.nextInt(MOST_VIEWERS) < watching.size()) {
                leave(watching.get(random.nextInt(watching.size())), channel.toString());
            } else {
                join(hosts.get(1 + random.nextInt(hosts.size() - 1)), channel.toString());
            }
        }
    }

    private void changed(Endpoint host, GroupRecord.Type type, Ip4Address channel) {
        List<StreamSpec> with = new ArrayList<>();
        List<StreamSpec> without = new ArrayList<>();
        channels.forEach((group, viewers) -> (viewers.isEmpty() ? without : with)
                .add(StreamSpec.group(
                        headend().ip().orElseThrow() + "@" + group,
                        group.toString(),
                        headend().location().toString(),
                        (viewers.isEmpty() ? Set.of(hosts.get(1)) : viewers)
                                .stream()
                                        .map(viewer -> viewer.location().toString())
                                        .collect(toList()))));
        watched = Resolution.of(Traffic.of(with), network).streams();
        unwatched = Resolution.of(Traffic.of(without), network).streams();
        report(host, type, channel);
    }

    /** The channels that have viewers, each under the name that it is learnt by. */
    List<Stream> watched() {
        return watched;
    }

    /** The channels that are sent to nobody; their receivers mean nothing. */
    List<Stream> unwatched() {
        return unwatched;
    }

    /** The hosts on a port hear a frame from the controller, and answer it if it is a query. */
    public synchronized void hear(ConnectPoint port, ByteBuffer frame) {
        try {
            FrameReader.read(frame)
                    .filter(Query.class::isInstance)
                    .map(Query.class::cast)
                    .filter(query -> query.source().isIp4())
                    .ifPresent(query -> channels.forEach((channel, viewers) -> viewers.stream()
                            .filter(host -> host.location().equals(port)
                                    && (query.isGeneral() || query.group().equals(channel)))
                            .forEach(host -> report(host, GroupRecord.Type.IS_EXCLUDE, channel))));
        } catch (MalformedException e) {
            throw new IllegalArgumentException("the controller has sent a malformed query", e);
        }
    }

    private void report(Endpoint host, GroupRecord.Type type, Ip4Address channel) {
        GroupRecord record = new GroupRecord(GroupRecord.Dialect.SOURCES, type, channel, List.of());
        controller.accept(
                host.location(),
                FrameWriter.write(
                        new Report(0, host.mac().orElseThrow(), host.ip().orElseThrow(), List.of(record))));
    }
}
