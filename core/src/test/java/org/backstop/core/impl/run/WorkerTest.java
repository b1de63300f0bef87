package org.backstop.core.impl.run;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;

import com.google.common.util.concurrent.Uninterruptibles;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.After;
import org.junit.Test;

public class WorkerTest {
    private final BlockingQueue<String> done = new LinkedBlockingQueue<>();
    private final Worker worker = new Worker("test", () -> done.add("task"));

    @After
    public void stop() {
        worker.close();
    }

    private String next() throws InterruptedException {
        return done.poll(1, TimeUnit.MINUTES);
    }

    @Test
    public void theTaskWaitsForAStandIn() throws InterruptedException {
        worker.standIn(() -> {
            assertFalse(worker.isIdle());
            worker.wakeWithin(0);
            Uninterruptibles.sleepUninterruptibly(30, TimeUnit.MILLISECONDS);
            done.add("stand-in");
        });
        assertEquals(List.of("stand-in", "task"), List.of(next(), next()));
    }

    @Test
    public void aWorkerThatIsDueLaterGetsAStandInAndStillRuns() throws InterruptedException {
        worker.wakeWithin(3_600_000);
        worker.standIn(() -> done.add("stand-in"));
        worker.wakeWithin(0);
        assertEquals(List.of("stand-in", "task"), List.of(next(), next()));
    }

    @Test
    public void aStandInThatFailsLetsGo() throws InterruptedException {
        assertThrows(
                IllegalStateException.class,
                () -> worker.standIn(() -> {
                    throw new IllegalStateException();
                }));
        worker.wakeWithin(0);
        assertEquals("task", next());
    }
}
