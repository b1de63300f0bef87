package org.backstop.experiments.pcount;

import static com.google.common.base.Preconditions.checkState;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.backstop.core.net.Switch;
import org.backstop.core.scheme.Problem;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.settings.Settings;
import org.backstop.core.traffic.Stream;
import org.backstop.pcount.LossEvent;
import org.backstop.pcount.PcountComponent;
import org.backstop.pcount.measure.Estimate;
import org.backstop.pcount.monitor.Ledger;
import org.backstop.pcount.monitor.Monitor;
import org.backstop.pcount.plan.Tuning;
import org.backstop.pcount.plan.Watch;

/** The app's own monitor and rules in a modelled network, packet by packet, on a simulated clock. */
final class Simulation implements Ledger.Store {
    static final long STEP_MS = 50;

    final ModelSwitches switches;
    final ModelCore core;
    final Ledger ledger = new Ledger(this);
    final List<LossEvent> events = new ArrayList<>();
    final Monitor monitor;
    List<Watch> watches = List.of();
    /** What is sent, and how many packets a second each. */
    List<Stream> streams;

    int rate;
    long pollMs = 1000;
    /** By switch, how long a poll's counters take to arrive. */
    ToLongFunction<Switch> pollDelayMs = at -> 0;
    /** Switches that are not polled for now. */
    Predicate<Switch> unpolled = at -> false;

    private final Map<String, String> results = new HashMap<>();
    private final NavigableMap<Long, List<Runnable>> arriving = new TreeMap<>();
    private final long[] phases;
    private Tuning tuning;
    private long now;

    Simulation(Scheme<?> scheme, Problem problem, long seed) {
        switches = new ModelSwitches(problem.network(), seed, this::now);
        core = new ModelCore(scheme, problem, switches);
        monitor = new Monitor(core, switches, ledger, this::now, events::add);
        core.listener = monitor::hear;
        streams = problem.streams();
        phases = new Random(seed)
                .longs(problem.network().switches().size(), 0, 1000)
                .toArray();
        configure(PcountComponent.defaults());
    }

    void configure(Settings settings) {
        tuning = new Tuning(settings);
    }

    long now() {
        return now;
    }

    void run(long millis) {
        long end = now + millis;
        runUntil(() -> now >= end, millis + STEP_MS);
    }

    /** Returns the simulated time that it took, and throws if that would be longer than allowed. */
    long runUntil(BooleanSupplier done, long mostMs) {
        long start = now;
        while (!done.getAsBoolean()) {
            checkState(now - start < mostMs, "nothing happened in %s ms of simulated time", mostMs);
            step();
        }
        return now - start;
    }

    private void step() {
        for (long due = (now + STEP_MS) * rate / 1000 - now * rate / 1000; due > 0; due--) {
            streams.forEach(switches::send);
        }
        now += STEP_MS;
        for (Switch at : core.network().switches()) {
            if ((now + phases[at.index()] * STEP_MS) % pollMs == 0 && !unpolled.test(at)) {
                arriving.computeIfAbsent(now + pollDelayMs.applyAsLong(at), time -> new ArrayList<>())
                        .add(switches.poll(at.id()));
            }
        }
        while (!arriving.isEmpty() && arriving.firstKey() <= now) {
            arriving.pollFirstEntry().getValue().forEach(Runnable::run);
        }
        monitor.step(watches, tuning);
    }

    /** The windows measured so far. */
    List<Estimate> windows() {
        return events.stream()
                .filter(event -> event.type() == LossEvent.Type.MEASURED)
                .map(LossEvent::estimate)
                .collect(toList());
    }

    @Override
    public void put(String key, String value) {
        results.compute(key, (same, old) -> value);
    }

    @Override
    public Map<String, String> entries() {
        return results;
    }
}
