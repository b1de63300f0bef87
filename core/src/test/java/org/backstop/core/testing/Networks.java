package org.backstop.core.testing;

import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.LinkTraits;
import org.backstop.core.net.Lookup;
import org.backstop.core.net.Network;
import org.backstop.core.net.NetworkBuilder;
import org.backstop.core.net.Position;
import org.backstop.core.net.Risks;
import org.backstop.core.net.Switch;
import org.backstop.core.traffic.Resolution;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;
import org.backstop.core.traffic.Workloads;
import org.onosproject.net.DeviceId;

/** Networks for tests, each with a host on every switch. */
public final class Networks {
    private Networks() {}

    /** From cables such as {@code "a-b b-c c>a d"}: {@code >} is a one-way link, and a lone name is a switch. */
    public static Network of(String cables) {
        NetworkBuilder builder = Network.builder();
        Map<String, DeviceId> ids = new HashMap<>();
        for (String cable : Splitter.on(' ').omitEmptyStrings().split(cables)) {
            List<DeviceId> ends = new ArrayList<>();
            for (String name : Splitter.onPattern("[->]").split(cable)) {
                ends.add(ids.computeIfAbsent(name, n -> builder.addSwitchWithHost(n, null)));
            }
            if (cable.contains(">")) {
                builder.putArc(builder.nextPort(ends.get(0)), builder.nextPort(ends.get(1)), LinkTraits.DEFAULT);
            } else if (ends.size() == 2) {
                builder.addCable(ends.get(0), ends.get(1), LinkTraits.DEFAULT);
            }
        }
        return builder.build();
    }

    /** The 14 switches and 21 links of NSFNET, named 0 to 13. */
    public static Network nsfnet() {
        return of("0 1 2 3 4 5 6 7 8 9 10 11 12 13 "
                + "0-1 0-12 0-13 1-11 1-13 2-7 2-11 2-12 3-8 3-9 3-11 4-10 4-11 5-7 5-10 5-13 6-8 6-9 6-12 8-10 9-10");
    }

    /** A ring with chords, and so 2-connected. Switches are named 0, 1, ... and stand on a grid of side 1000. */
    public static Network biconnected(int switches, int chords, long seed) {
        return random(switches, chords, new Random(seed), true);
    }

    /** A random tree with extra links: it has bridges, cut vertices and parallel links, and mixed metrics. */
    public static Network awkward(int switches, int extraLinks, long seed) {
        return random(switches, extraLinks, new Random(seed), false);
    }

    private static Network random(int switches, int extra, Random random, boolean ring) {
        NetworkBuilder builder = Network.builder();
        List<DeviceId> ids = new ArrayList<>();
        for (int i = 0; i < switches; i++) {
            ids.add(builder.addSwitchWithHost(
                    String.valueOf(i), Position.grid(random.nextInt(1000), random.nextInt(1000))));
        }
        Supplier<LinkTraits> traits =
                () -> ring ? LinkTraits.DEFAULT : LinkTraits.DEFAULT.withMetric(1 + random.nextInt(3));
        for (int i = ring ? 0 : 1; i < switches; i++) {
            builder.addCable(ids.get(i), ids.get(ring ? (i + 1) % switches : random.nextInt(i)), traits.get());
        }
        for (int i = 0; i < extra; i++) {
            builder.addCable(ids.get(random.nextInt(switches)), ids.get(random.nextInt(switches)), traits.get());
        }
        return builder.build();
    }

    /** The same network with a capacity on the link between two switches. */
    public static Network thin(Network network, String a, String b, double mbps) {
        Cable cable = arc(network, a, b).cable();
        return network.withTraits(
                arc -> arc.cable().equals(cable) ? arc.traits().withMbps(mbps) : arc.traits());
    }

    /** Ducts of two or three links each, now and then with a switch. */
    public static Risks randomRisks(Network network, int count, long seed) {
        Random random = new Random(seed);
        List<Failure> risks = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            Failure duct = Failure.cableSets(network, 2 + random.nextInt(2), 1, random.nextLong())
                    .get(0);
            List<Switch> switches = random.nextInt(4) > 0
                    ? List.of()
                    : List.of(network.switches()
                            .get(random.nextInt(network.switches().size())));
            risks.add(Failure.of(network, duct.cables(), switches).named("risk 'duct-" + i + "'"));
        }
        return Risks.of(risks);
    }

    public static Switch named(Network network, String name) {
        return new Lookup(network).switchNamed(name);
    }

    public static Arc arc(Network network, String from, String to) {
        return network.arcsBetween(named(network, from), named(network, to)).get(0);
    }

    public static List<Stream> streams(Network network, StreamSpec... specs) {
        return Resolution.of(Traffic.of(List.of(specs)), network).orThrow();
    }

    public static List<Stream> randomStreams(Network network, StreamKind kind, int count, long seed) {
        return Resolution.of(Workloads.random(network, kind, count, seed), network)
                .orThrow();
    }
}
