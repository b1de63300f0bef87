package org.backstop.experiments.disaster;

import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.scheme.Plan;
import org.backstop.core.scheme.Problem;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.settings.Settings;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.disaster.DisasterScheme;
import org.onlab.packet.EthType;
import org.onlab.packet.Ethernet;
import org.onlab.packet.MacAddress;
import org.onlab.packet.MplsLabel;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.group.GroupBucket;

/**
 * The Path Splicing baseline (Motiwala et al.), as rules: k slices, each a shortest-path tree under randomly perturbed
 * weights, the first under the plain ones. A switch whose next link is down moves the packet to another slice, in an
 * order drawn at random when the rules are made. The controller does nothing, and the TTL ends loops.
 */
final class PathSplicing implements Scheme<PathSplicing.Slices> {
    private final int count;
    private final long seed;

    PathSplicing(int count, long seed) {
        this.count = count;
        this.seed = seed;
    }

    /** The trees towards each receiver. */
    static final class Slices implements Plan {
        private final Problem problem;
        private final Map<Endpoint, List<ShortestPaths>> trees = new LinkedHashMap<>();

        private Slices(Problem problem) {
            this.problem = problem;
        }

        @Override
        public boolean recoversInSwitches() {
            return false;
        }

        @Override
        public Map<String, Object> summary() {
            return Map.of("destinations", trees.size());
        }

        @Override
        public Set<Arc> backups(Stream stream) {
            Switch source = stream.source().attachment();
            return trees.get(stream.receivers().get(0)).stream()
                    .skip(1)
                    .filter(tree -> tree.reaches(source))
                    .flatMap(tree -> tree.path(source).stream())
                    .collect(toSet());
        }
    }

    @Override
    public String name() {
        return "path-splicing";
    }

    @Override
    public StreamKind kind() {
        return StreamKind.DEMAND;
    }

    @Override
    public int slot() {
        return new DisasterScheme().slot();
    }

    @Override
    public Settings defaults() {
        return new DisasterScheme().defaults();
    }

    @Override
    public Slices plan(Problem problem, Optional<Slices> previous) {
        Network network = problem.network();
        ToIntFunction<Switch> degree = at -> network.arcsFrom(at).size();
        double most = network.switches().stream().mapToInt(degree).max().orElse(1);
        Random random = new Random(seed);
        double[][] growth = new double[count][network.cableSlots()];
        for (int slice = 1; slice < count; slice++) {
            for (Cable cable : network.cables()) {
                growth[slice][cable.index()] =
                        random.nextDouble() * (degree.applyAsInt(cable.a()) + degree.applyAsInt(cable.b())) / most;
            }
        }
        Slices slices = new Slices(problem);
        for (Stream stream : problem.streams()) {
            slices.trees.computeIfAbsent(stream.receivers().get(0), receiver -> Arrays.stream(growth)
                    .map(by -> ShortestPaths.to(
                            network,
                            receiver.attachment(),
                            arc -> arc.metric() * (1 + by[arc.cable().index()])))
                    .collect(toList()));
        }
        return slices;
    }

    @Override
    public void compile(Slices plan, ProgramBuilder program) {
        Map<Endpoint, Writer> writers = new HashMap<>();
        for (Stream stream : plan.problem.streams()) {
            Endpoint receiver = stream.receivers().get(0);
            writers.computeIfAbsent(receiver, key -> new Writer(program, receiver, plan.trees.get(receiver)))
                    .admit(stream);
        }
    }

    @Override
    public void react(Slices plan, Failure failure, ProgramBuilder patch) {
        // Path Splicing has no controller.
    }

    /** Writes the rules for one receiver, for just the slices and ports by which its packets can reach each switch. */
    private final class Writer {
        private final ProgramBuilder program;
        private final Endpoint receiver;
        private final List<ShortestPaths> trees;
        private final MacAddress tag;
        private final Set<List<Object>> written = new HashSet<>();
        private final Deque<Map.Entry<Arc, Integer>> pending = new ArrayDeque<>();

        Writer(ProgramBuilder program, Endpoint receiver, List<ShortestPaths> trees) {
            this.program = program;
            this.receiver = receiver;
            this.trees = trees;
            this.tag = program.tag(receiver.location() + " " + receiver.mac());
        }

        void admit(Stream stream) {
            Endpoint source = stream.source();
            program.entry(
                    source.attachment(),
                    0,
                    program.layout().priority(0),
                    stream.match().matchInPort(source.port()).build(),
                    forward(
                            source.attachment(),
                            source.port(),
                            0,
                            DefaultTrafficTreatment.builder().setEthDst(tag).pushMpls()));
            while (!pending.isEmpty()) {
                Arc in = pending.peek().getKey();
                int slice = pending.pop().getValue();
                TrafficSelector match = DefaultTrafficSelector.builder()
                        .matchInPort(in.dstPort())
                        .matchEthDst(tag)
                        .matchEthType(Ethernet.MPLS_UNICAST)
                        .matchMplsLabel(label(slice))
                        .build();
                program.rule(
                        in.dst(),
                        0,
                        program.layout().priority(0),
                        match,
                        forward(
                                in.dst(),
                                in.dstPort(),
                                slice,
                                DefaultTrafficTreatment.builder().decMplsTtl()));
            }
        }

        private MplsLabel label(int slice) {
            return program.label("slice " + slice);
        }

        private TrafficTreatment forward(Switch at, PortNumber in, int slice, TrafficTreatment.Builder actions) {
            if (at.equals(receiver.attachment())) {
                return actions.setEthDst(receiver.mac().orElseThrow())
                        .popMpls(EthType.EtherType.IPV4.ethType())
                        .setOutput(receiver.port())
                        .build();
            }
            List<Integer> order = IntStream.range(0, count).boxed().collect(toList());
            Collections.swap(order, 0, slice);
            Collections.shuffle(order.subList(1, count), new Random(seed + 7919L * at.index() + slice));
            Map<Arc, Integer> choices = new LinkedHashMap<>();
            order.forEach(other -> trees.get(other).via(at).ifPresent(arc -> choices.putIfAbsent(arc, other)));
            List<GroupBucket> buckets = new ArrayList<>();
            choices.forEach((out, next) -> {
                PortNumber port = out.srcPort().equals(in) ? PortNumber.IN_PORT : out.srcPort();
                buckets.add(ProgramBuilder.watching(
                        out.srcPort(),
                        DefaultTrafficTreatment.builder()
                                .setMpls(label(next))
                                .setOutput(port)
                                .build()));
                if (written.add(List.of(out, next))) {
                    pending.push(Map.entry(out, next));
                }
            });
            return actions.group(program.failover(at, buckets)).build();
        }
    }
}
