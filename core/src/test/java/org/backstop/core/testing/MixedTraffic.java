package org.backstop.core.testing;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.traffic.Header;
import org.backstop.core.traffic.Resolution;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;

/** Seeded traffic with every kind of stream, crowded onto few hosts so that streams nest and share addresses. */
public final class MixedTraffic {
    private static final List<String> GROUPS = List.of(
            "239.0.0.1",
            "239.0.0.1 udpPort=5004",
            "239.0.0.1 sourcePrefix=10.0.0.0/8",
            "239.128.0.1 vlan=12",
            "ff3e::1",
            "ff3e::1 sourcePrefix=fd00::/64 udpPort=319",
            "01:0c:cd:01:00:01 ethType=goose vlan=0",
            "01:0c:cd:01:00:01 ethType=goose vlan=0 sourceMac=00:30:a7:00:00:01",
            "01:0c:cd:04:00:01 ethType=sv vlan=7",
            "01:1b:19:00:00:00 ethType=ptp");
    private static final List<String> DEMANDS = List.of(
            "",
            "udpPort=9",
            "udpPort=53 bothWays",
            "tcpPort=2404 bothWays",
            "protocol=udp dscp=ef",
            "protocol=gre vlan=0",
            "sourcePrefix=0.0.0.0/0 destinationPrefix=192.168.5.0/24",
            "sourcePrefix=172.16.0.0/12 vlan=30 bothWays",
            "sourcePrefix=fd00:1::/48 destinationPrefix=fd00:2::/48 udpPort=7 bothWays");

    private MixedTraffic() {}

    /** Up to that many declarations; those that cannot stand beside an earlier one are left out. */
    public static List<Stream> streams(Network network, StreamKind kind, int count, long seed) {
        Random random = new Random(seed);
        List<String> ends = new ArrayList<>(Lists.transform(network.switches(), Switch::name));
        Collections.shuffle(ends, random);
        List<String> kinds = kind == StreamKind.GROUP ? GROUPS : DEMANDS;
        List<StreamSpec> specs = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            Collections.shuffle(ends.subList(0, 3), random);
            Collections.shuffle(
                    ends.subList(kind == StreamKind.GROUP ? 3 : 1, kind == StreamKind.GROUP ? ends.size() : 3), random);
            List<String> words = Splitter.on(' ').splitToList(kinds.get(i % kinds.size()));
            StreamSpec spec = kind == StreamKind.GROUP
                    ? StreamSpec.group("s" + i, words.get(0), ends.get(0), ends.subList(2, 6))
                    : StreamSpec.demand("s" + i, ends.get(0), ends.get(1));
            for (Header header : Header.values()) {
                for (String word : Iterables.filter(words, word -> word.startsWith(header.key() + "="))) {
                    spec = spec.with(header, word.substring(word.indexOf('=') + 1));
                }
            }
            specs.add(words.contains("bothWays") ? spec.withBothWays(true) : spec);
        }
        if (kind == StreamKind.GROUP) {
            specs.add(StreamSpec.group("unknown sender", "239.0.0.1", ends.get(0) + "/99", ends.subList(1, 5)));
        }
        return Resolution.of(Traffic.of(specs), network).streams();
    }
}
