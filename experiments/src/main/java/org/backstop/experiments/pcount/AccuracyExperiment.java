package org.backstop.experiments.pcount;

import static java.util.stream.Collectors.toList;

import com.google.auto.service.AutoService;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import com.google.common.math.Stats;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.backstop.core.net.LinkTraits;
import org.backstop.core.net.Network;
import org.backstop.core.net.NetworkBuilder;
import org.backstop.core.scheme.Problem;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.settings.Settings;
import org.backstop.core.text.Table;
import org.backstop.core.traffic.Resolution;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;
import org.backstop.experiments.Experiment;
import org.backstop.experiments.Results;
import org.backstop.experiments.Setup;
import org.backstop.experiments.plot.Plot;
import org.backstop.pcount.PcountComponent;
import org.backstop.pcount.measure.Estimate;
import org.backstop.pcount.plan.Watch;
import org.backstop.recovery.RecoveryScheme;
import org.onlab.packet.Ip4Address;
import org.onlab.packet.MacAddress;
import org.onosproject.net.DeviceId;

/**
 * Section 1.5.1 of the paper: m multicast groups cross the one link of a dumbbell, which loses each packet with
 * probability p. How far is one window's estimate from p, by the window's length and the share of flows measured?
 */
@AutoService(Experiment.class)
public final class AccuracyExperiment implements Experiment {
    private static final double Z95 = 1.96;
    private static final long SETTLE_MS = 3000;

    @Override
    public String name() {
        return "pcount";
    }

    @Override
    public boolean needsNetwork() {
        return false;
    }

    @Override
    public Map<String, String> parameters() {
        return ImmutableMap.<String, String>builder()
                .put("flows", "10")
                .put("rate", "60")
                .put("loss", "0.05")
                .put("windows", "0.5,1,1.5,2,2.5,3,3.5,4,4.5,5")
                .put("shares", "0.1,0.4,0.7,1")
                .put("runs", "100")
                .build();
    }

    @Override
    public void run(Setup setup, Results results) {
        int flows = setup.integer("flows", 1, 200);
        int rate = setup.integer("rate", 1, 10_000);
        double p = setup.number("loss", 0.0001, 0.9);
        int runs = setup.integer("runs", 2, 100_000);
        List<Double> windows = setup.numbers("windows", 0.25, 60);
        List<Integer> ks = setup.numbers("shares", 0, 1).stream()
                .map(share -> (int) Math.max(1, Math.round(share * flows)))
                .distinct()
                .collect(toList());
        Table table = new Table(
                "source",
                "k",
                "windowSeconds",
                "packets",
                "mean",
                "meanWithin",
                "error",
                "deviation",
                "binomialDeviation",
                "covered");
        Plot byWindow =
                Plot.lines("Error of one window (simulated)", "window (s)", "mean absolute error, % of true loss");
        Plot byPackets = Plot.lines(
                        "Error by packets measured (simulated)",
                        "packets in the window",
                        "mean absolute error, % of true loss")
                .logX()
                .logY();
        long miscounted = 0;
        Random seeds = new Random(setup.seed());
        for (int k : ks) {
            setup.progress("measuring " + k + " of " + flows + " flows");
            for (double seconds : windows) {
                Simulation simulation = dumbbell(flows, seeds.nextLong());
                miscounted += measure(simulation, k, Math.round(seconds * 1000), rate, p, runs);
                List<Estimate> estimates = simulation.windows().subList(1, runs + 1);
                Stats loss = Stats.of(Lists.transform(estimates, Estimate::loss));
                double packets = Stats.meanOf(Lists.transform(estimates, Estimate::sent));
                double error = Stats.meanOf(Lists.transform(estimates, e -> Math.abs(e.loss() - p)));
                double covered = (double) estimates.stream()
                                .filter(e -> e.low() <= p && p <= e.high())
                                .count()
                        / runs;
                double deviation = loss.sampleStandardDeviation();
                table.add(
                        "simulated",
                        k,
                        seconds,
                        packets,
                        loss.mean(),
                        Z95 * deviation / Math.sqrt(runs),
                        error,
                        deviation,
                        Math.sqrt(p * (1 - p) / packets),
                        covered);
                byWindow.point("k = " + k, seconds, 100 * error / p);
                byPackets.point("k = " + k, packets, 100 * error / p);
            }
        }
        results.table("accuracy", "Loss estimates on a dumbbell, " + runs + " windows a row (simulated)", table);
        results.plot("error-by-window", byWindow);
        results.plot("error-by-packets", byPackets);
        results.figure("source", "simulated");
        results.figure("miscountedPackets", miscounted);
        results.note("Every figure here is simulated: the app's own rules and monitor run on modelled"
                + " switches. For counts measured on ONOS and Open vSwitch, run ./backstop lab --check pcount.");
        results.note("MEAN WITHIN is the 95% interval of the mean of all windows, which the paper plots."
                + " ERROR is that of one window, and COVERED the share of windows whose own interval"
                + " holds the true loss.");
        if (setup.hasNetwork()) {
            results.note("The experiment uses the paper's dumbbell, not the network file.");
        }
        if (miscounted != 0) {
            results.fail("the counts differ from the packets really dropped by " + miscounted);
        }
    }

    /** Runs that many whole windows after the first, and returns by how many packets the count of lost ones is off. */
    private static long measure(Simulation simulation, int k, long windowMs, int rate, double p, int runs) {
        // Counters without delay, so that a window is as long as it was asked to be.
        simulation.pollMs = 2 * Simulation.STEP_MS;
        simulation.configure(PcountComponent.defaults().with("counterLagMs", 0));
        simulation.watches = List.of(Watch.of("u", List.of("d")).with((int) windowMs, 1.0, k));
        simulation.run(SETTLE_MS);
        simulation.core.network().arcs().forEach(arc -> simulation.switches.loss.put(arc, p));
        simulation.rate = rate;
        simulation.runUntil(() -> simulation.events.size() > runs, (runs + 2) * (windowMs + SETTLE_MS));
        simulation.rate = 0;
        simulation.run(2 * windowMs + SETTLE_MS);
        return Math.abs(
                simulation.windows().stream().mapToLong(Estimate::lost).sum() - simulation.switches.droppedColoured);
    }

    /** The paper's Figure 1.5: each sender on u multicasts to all receivers on d, by BASIC. */
    private static Simulation dumbbell(int flows, long seed) {
        NetworkBuilder builder = Network.builder();
        DeviceId u = builder.addSwitchWithHost("u", null);
        DeviceId d = builder.addSwitchWithHost("d", null);
        builder.addCable(u, d, LinkTraits.DEFAULT);
        List<String> senders = addHosts(builder, u, 1, flows);
        List<String> receivers = addHosts(builder, d, 2, flows);
        Network network = builder.build();
        Traffic traffic = Traffic.of(IntStream.range(0, flows)
                .mapToObj(i -> StreamSpec.group("pmu-" + i, "239.1.0." + (i + 1), senders.get(i), receivers))
                .collect(toList()));
        Scheme<?> scheme = new RecoveryScheme();
        Settings basic = scheme.defaults().with("forwarding", "basic");
        return new Simulation(
                scheme, new Problem(network, Resolution.of(traffic, network).orThrow(), basic), seed);
    }

    private static List<String> addHosts(NetworkBuilder builder, DeviceId at, int side, int count) {
        List<String> addresses = new ArrayList<>();
        for (int i = 1; i <= count; i++) {
            addresses.add("10.9." + side + "." + i);
            builder.addHost(
                    builder.nextPort(at),
                    MacAddress.valueOf(0x020000090000L | side << 8 | i),
                    Ip4Address.valueOf(addresses.get(i - 1)));
        }
        return addresses;
    }
}
