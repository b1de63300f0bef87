package org.backstop.core.impl.run;

import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A thread with one task, which runs when it is woken. Wakings that come while it waits or works add up to one run. */
public final class Worker implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Worker.class);
    private static final long STOP_PATIENCE_MS = 5_000;
    private static final long RETRY_MS = 1_000;

    private final Runnable task;
    private final Thread thread;
    private boolean woken;
    private long dueNanos;
    private boolean working;
    private boolean standingIn;
    private boolean closed;

    public Worker(String name, Runnable task) {
        this.task = task;
        this.thread = new Thread(this::loop, "backstop-" + name);
        thread.setDaemon(true);
        thread.start();
    }

    /** Runs the task within that time. An earlier waking stands. */
    public synchronized void wakeWithin(long millis) {
        long due = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
        if (!woken || due - dueNanos < 0) {
            woken = true;
            dueNanos = due;
            notifyAll();
        }
    }

    /**
     * Unless the task is running, runs a short job on the caller's thread and holds the task back meanwhile. On a busy
     * machine a thread that is woken may wait milliseconds for a processor.
     */
    void standIn(Runnable job) {
        synchronized (this) {
            if (closed || working || standingIn) {
                return;
            }
            standingIn = true;
        }
        try {
            job.run();
        } finally {
            synchronized (this) {
                standingIn = false;
                notifyAll();
            }
        }
    }

    /** Whether the task is neither running nor due to. */
    public synchronized boolean isIdle() {
        return !woken && !working && !standingIn;
    }

    private void loop() {
        try {
            while (awaitWaking()) {
                try {
                    task.run();
                } catch (RuntimeException e) {
                    LOG.warn("{} failed, and will try again", thread.getName(), e);
                    wakeWithin(RETRY_MS);
                }
            }
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized boolean awaitWaking() throws InterruptedException {
        working = false;
        while (!closed && (standingIn || !woken || dueNanos - System.nanoTime() > 0)) {
            TimeUnit.NANOSECONDS.timedWait(this, woken && !standingIn ? dueNanos - System.nanoTime() : Long.MAX_VALUE);
        }
        woken = false;
        working = !closed;
        return working;
    }

    @Override
    public void close() {
        synchronized (this) {
            closed = true;
        }
        thread.interrupt();
        com.google.common.util.concurrent.Uninterruptibles.joinUninterruptibly(
                thread, STOP_PATIENCE_MS, TimeUnit.MILLISECONDS);
    }
}
