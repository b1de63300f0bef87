package org.backstop.experiments.benchmark;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Problem;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.settings.Settings;
import org.backstop.core.traffic.Resolution;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;
import org.backstop.core.traffic.Workloads;

/** One scheme on one network, with the random streams of {@code --random}. */
public final class Case {
    final Scheme<?> scheme;
    final String networkName;
    final Network network;
    final int streams;
    final long seed;
    private final Settings settings;

    public Case(Scheme<?> scheme, Settings settings, String networkName, Network network, int streams, long seed) {
        this.scheme = scheme;
        this.settings = settings;
        this.networkName = networkName;
        this.network = network;
        this.streams = streams;
        this.seed = seed;
    }

    /** The same with fewer streams. */
    Case with(int fewer) {
        return new Case(scheme, settings, networkName, network, fewer, seed);
    }

    /** The first few of the streams, of which there are one more than {@link #streams}. */
    Problem problem(int count) {
        return problem(resolve(specs(streams + 1)).subList(0, count));
    }

    Problem problem(List<Stream> some) {
        return new Problem(network, some, settings);
    }

    /** That many lists of the streams, each with another one added. */
    List<List<Stream>> withOneMoreStream(int variants) {
        List<StreamSpec> specs = specs(streams + variants);
        if (!specs.subList(0, streams).equals(specs(streams + 1).subList(0, streams))) {
            // Demands get UDP ports once they outnumber the pairs of hosts, which changes them all.
            specs = specs(streams + 1);
        }
        List<List<Stream>> lists = new ArrayList<>();
        for (StreamSpec added : specs.subList(streams, specs.size())) {
            List<StreamSpec> larger = new ArrayList<>(specs.subList(0, streams));
            larger.add(added);
            lists.add(resolve(larger));
        }
        return lists;
    }

    /** Up to that many lists of the streams, in each of which a random host has joined a random group. */
    List<List<Stream>> withOneMoreReceiver(int variants) {
        List<StreamSpec> specs = specs(streams + 1).subList(0, streams);
        Random random = new Random(seed);
        List<List<Stream>> lists = new ArrayList<>();
        for (int i = 0; i < variants && scheme.kind() == StreamKind.GROUP; i++) {
            int index = random.nextInt(streams);
            StreamSpec group = specs.get(index);
            List<String> others = network.hosts().stream()
                    .flatMap(host -> host.ip().stream())
                    .map(Object::toString)
                    .filter(host ->
                            !host.equals(group.source()) && !group.receivers().contains(host))
                    .collect(toList());
            if (!others.isEmpty()) {
                List<String> receivers = new ArrayList<>(group.receivers());
                receivers.add(others.get(random.nextInt(others.size())));
                List<StreamSpec> joined = new ArrayList<>(specs);
                joined.set(index, group.withReceivers(receivers));
                lists.add(resolve(joined));
            }
        }
        return lists;
    }

    private List<StreamSpec> specs(int count) {
        return List.copyOf(Workloads.random(network, scheme.kind(), count, seed).specs());
    }

    /** Streams are made anew each time, as in ONOS, so that a planner cannot know one again by its identity. */
    private List<Stream> resolve(List<StreamSpec> specs) {
        return Resolution.of(Traffic.of(specs), network).orThrow();
    }

    @Override
    public String toString() {
        return scheme.name() + " on " + networkName;
    }
}
