package org.backstop.experiments.timing;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertThrows;

import java.util.concurrent.atomic.AtomicInteger;
import org.backstop.core.text.BadInputException;
import org.junit.Test;

public class TimingTest {
    @Test
    public void longWorkRunsOnceAndItsResultIsKept() {
        AtomicInteger runs = new AtomicInteger();
        assertEquals(Integer.valueOf(1), Timing.mean(0, runs::incrementAndGet).result());
        assertEquals(1, runs.get());
    }

    @Test
    public void whatTheWorkThrowsReachesTheCaller() {
        BadInputException refusal = new BadInputException("no", new IllegalStateException());
        assertSame(
                refusal,
                assertThrows(
                        BadInputException.class,
                        () -> Timing.once(() -> {
                            throw refusal;
                        })));
        assertThrows(
                OutOfMemoryError.class,
                () -> Timing.once(() -> {
                    throw new OutOfMemoryError();
                }));
    }
}
