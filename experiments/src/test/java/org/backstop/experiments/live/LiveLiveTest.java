package org.backstop.experiments.live;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.Lists;
import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.testing.BuiltSchemes;
import org.backstop.core.testing.Networks;
import org.backstop.core.testing.SchemeContract;
import org.backstop.core.testing.SharedData;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.verify.Report;
import org.backstop.formats.read.NetworkFiles;
import org.junit.Test;

/** live-live on real networks. This module does not depend on it, so these tests also show that it is found. */
public class LiveLiveTest {
    private static final int GROUPS = 20;

    private static Deployment deploy(Network network, List<Stream> streams) {
        Scheme<?> scheme = BuiltSchemes.named("live-live");
        return Deployment.of(scheme, new Problem(network, streams, scheme.defaults()));
    }

    @Test
    public void losesNothingAvoidableOnAnyZooNetwork() throws IOException {
        try (DirectoryStream<Path> files = Files.newDirectoryStream(SharedData.path("topology-zoo"), "*.gml")) {
            for (Path file : files) {
                Network network = NetworkFiles.read(file).network();
                for (StreamKind kind : StreamKind.values()) {
                    Deployment deployment = deploy(network, Networks.randomStreams(network, kind, 6, 1));
                    Report report = SchemeContract.assertVerified(deployment);
                    assertEquals(file.toString(), List.of(), deployment.gaps());
                    assertEquals(file.toString(), report.due(), report.deliveredBySwitches());
                }
            }
        }
    }

    @Test
    public void costsLittleMoreThanTheOptimumOnNsfnet() {
        assertNearOptimum("NSFNET", Networks.nsfnet());
    }

    @Test
    public void costsLittleMoreThanTheOptimumOnPolska() {
        assertNearOptimum(
                "Polska",
                NetworkFiles.read(SharedData.path("topohub/polska.gml")).network());
    }

    private static void assertNearOptimum(String name, Network network) {
        DoubleSummaryStatistics ratios = new DoubleSummaryStatistics();
        List<String> ends = new ArrayList<>(Lists.transform(network.switches(), Switch::name));
        Random random = new Random(1);
        for (int i = 0; i < GROUPS; i++) {
            Collections.shuffle(ends, random);
            List<Stream> group = Networks.streams(
                    network, StreamSpec.group("g", "239.0.0.1", ends.get(0), ends.subList(1, 3 + i % 5)));
            Deployment deployment = deploy(network, group);
            assertEquals(List.of(), deployment.gaps());
            ratios.accept((Double) deployment.plan().summary().get("cost") / optimum(network, group.get(0)));
        }
        System.out.printf(
                Locale.ROOT,
                "live-live against the optimum on %s: mean %.3f, worst %.3f%n",
                name,
                ratios.getAverage(),
                ratios.getMax());
        assertTrue(ratios.toString(), ratios.getMin() > 0.999 && ratios.getAverage() <= 1.15);
    }

    /** The cheapest two trees that each carry a unit of flow to each receiver, through no common link or switch. */
    private static double optimum(Network network, Stream group) {
        Loader.loadNativeLibraries();
        MPSolver solver = MPSolver.createSolver("SCIP");
        Switch source = group.source().attachment();
        List<MPVariable[]> trees =
                List.of(solver.makeBoolVarArray(network.arcSlots()), solver.makeBoolVarArray(network.arcSlots()));
        for (MPVariable[] tree : trees) {
            network.arcs().forEach(arc -> solver.objective().setCoefficient(tree[arc.index()], arc.metric()));
            network.switches()
                    .forEach(at ->
                            add(solver.makeConstraint(0, at.equals(source) ? 0 : 1), tree, network.arcsInto(at), 1));
        }
        for (Endpoint receiver : group.receivers()) {
            List<MPVariable[]> flows = new ArrayList<>();
            trees.forEach(tree -> flows.add(flow(solver, network, tree, source, receiver.attachment())));
            for (Switch at : network.switches()) {
                MPConstraint once = solver.makeConstraint(0, at.equals(receiver.attachment()) ? 2 : 1);
                flows.forEach(flow -> add(once, flow, network.arcsInto(at), 1));
            }
            for (Cable cable : network.cables()) {
                MPConstraint once = solver.makeConstraint(0, 1);
                flows.forEach(flow -> add(once, flow, cable.arcs(), 1));
            }
        }
        assertEquals(MPSolver.ResultStatus.OPTIMAL, solver.solve());
        return solver.objective().value();
    }

    private static MPVariable[] flow(MPSolver solver, Network network, MPVariable[] tree, Switch from, Switch to) {
        MPVariable[] flow = solver.makeNumVarArray(network.arcSlots(), 0, 1);
        for (Arc arc : network.arcs()) {
            MPConstraint onTree = solver.makeConstraint(0, 1);
            add(onTree, tree, List.of(arc), 1);
            add(onTree, flow, List.of(arc), -1);
        }
        for (Switch at : network.switches()) {
            int net = (at.equals(from) ? 1 : 0) - (at.equals(to) ? 1 : 0);
            MPConstraint kept = solver.makeConstraint(net, net);
            add(kept, flow, network.arcsFrom(at), 1);
            add(kept, flow, network.arcsInto(at), -1);
        }
        return flow;
    }

    private static void add(MPConstraint sum, MPVariable[] variables, List<Arc> arcs, double factor) {
        arcs.forEach(arc -> sum.setCoefficient(variables[arc.index()], factor));
    }
}
