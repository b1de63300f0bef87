package org.backstop.pcount.measure;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.Test;

public class StatisticsTest {
    @Test
    public void intervalsAreClopperAndPearsons() {
        assertEquals(0.01643, new Estimate(100, 5).low(), 1e-5);
        assertEquals(0.11283, new Estimate(100, 5).high(), 1e-5);
        assertEquals(1 - Math.pow(0.025, 1 / 1000.0), new Estimate(1000, 0).high(), 1e-9);
        assertEquals(Math.pow(0.025, 1 / 30.0), new Estimate(30, 30).low(), 1e-9);
        assertEquals(0, Estimate.NONE.low(), 0);
        assertEquals(1, Estimate.NONE.high(), 0);
    }

    @Test
    public void manyPacketsGiveTheNormalInterval() {
        Estimate estimate = new Estimate(100_000_000, 5_000_000);
        assertEquals(1.96 * Math.sqrt(0.05 * 0.95 / 1e8), estimate.high() - 0.05, 1e-7);
    }

    @Test
    public void oneLostPacketIsNoEvidence() {
        Evidence evidence = new Evidence();
        evidence.add(new Estimate(1, 1));
        assertFalse(evidence.ofLossAbove(0.005, 0.001).isPresent());
        assertTrue(evidence.ofLossAbove(0, 0.001).isPresent());
    }

    @Test
    public void slightLossAddsUpOverWindows() {
        Evidence evidence = new Evidence();
        evidence.add(new Estimate(60, 1));
        assertFalse(evidence.ofLossAbove(0.005, 0.001).isPresent());
        IntStream.range(0, 31).forEach(i -> evidence.add(new Estimate(60, 1)));
        assertTrue(evidence.ofLossAbove(0.005, 0.001).isPresent());
        assertFalse(evidence.ofLossAbove(1, 0.001).isPresent());
    }

    @Test
    public void falseAlarmsAtTheThresholdAreRarerThanTheSignificance() {
        Random random = new Random(1);
        Evidence evidence = new Evidence();
        int alarms = 0;
        for (int window = 0; window < 20_000; window++) {
            evidence.add(
                    new Estimate(200, random.doubles(200).filter(x -> x < 0.02).count()));
            if (evidence.ofLossAbove(0.02, 0.01).isPresent()) {
                alarms++;
                evidence.forget();
            }
        }
        assertTrue(alarms + " alarms", alarms > 0 && alarms < 200);
    }
}
