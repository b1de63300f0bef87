package org.backstop.pcount.measure;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.Before;
import org.junit.Test;

/** What Open vSwitch does and the model does not: counters of traffic that lag behind those of pulses. */
public class MeterTest implements Meter.Posts {
    private final long[][] colours = new long[2][2];
    private final long[] pulses = new long[2];
    private final Meter meter = new Meter(this);
    private boolean missing;
    private long now;

    @Override
    public int size() {
        return 2;
    }

    @Override
    public Optional<Reading> read(int post) {
        return missing ? Optional.empty() : Optional.of(new Reading(colours[post], pulses[post], now / 1000));
    }

    @Override
    public void pulse(int post) {
        pulses[post]++;
    }

    private List<Window> run(long millis) {
        List<Window> windows = new ArrayList<>();
        for (long end = now + millis; now < end; now += 50) {
            meter.step(now, 1000, 600).ifPresent(windows::add);
            meter.confirm(now);
        }
        return windows;
    }

    @Before
    public void open() {
        run(3000);
        assertEquals(0, meter.colour());
    }

    @Test
    public void waitsForCountsThatLagBehindThePulse() {
        colours[0][0] = 500;
        colours[1][0] = 300;
        assertEquals(List.of(), run(900));
        colours[1][0] = 500;
        Window window = Iterables.getOnlyElement(run(3000));
        assertEquals(List.of(500L, 500L), List.of(window.sent(), window.arrived(0)));
    }

    @Test
    public void believesADifferenceThatStays() {
        colours[0][0] = 500;
        colours[1][0] = 480;
        assertEquals(480, Iterables.getOnlyElement(run(3000)).arrived(0));
    }

    @Test
    public void aSurplusIsNoMeasurement() {
        colours[0][0] = 500;
        colours[1][0] = 501;
        assertEquals(List.of(), run(5000));
    }

    @Test
    public void stopsColouringWhileACounterIsMissing() {
        colours[0][0] = 500;
        missing = true;
        assertEquals(List.of(), run(3000));
        assertEquals(Meter.CLOSED, meter.colour());
        missing = false;
        assertEquals(List.of(), run(5000));
        assertEquals(Optional.empty(), meter.trouble());
    }

    @Test
    public void anIdleLinkCostsNoFlipsAndNoPulses() {
        long before = pulses[0];
        run(60_000);
        assertTrue(meter.isIdle());
        assertEquals(before, pulses[0]);
    }
}
