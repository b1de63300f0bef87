package org.backstop.membership.impl;

import com.google.common.util.concurrent.MoreExecutors;
import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.onlab.util.Tools;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One thread, on which a task that throws is logged and stops no other. */
@SuppressWarnings("FutureReturnValueIgnored") // no task throws, and all end with the thread
final class Loop implements Executor, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Loop.class);
    private static final long STOP_PATIENCE_S = 5;

    private final ScheduledThreadPoolExecutor thread;

    Loop(String name) {
        thread = new ScheduledThreadPoolExecutor(
                1, Tools.groupedThreads("backstop", name, LOG), new ThreadPoolExecutor.DiscardPolicy());
        thread.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
    }

    @Override
    public void execute(Runnable task) {
        after(0, task);
    }

    void after(long millis, Runnable task) {
        thread.schedule(guarded(task), millis, TimeUnit.MILLISECONDS);
    }

    void every(long millis, Runnable task) {
        thread.scheduleWithFixedDelay(guarded(task), 0, millis, TimeUnit.MILLISECONDS);
    }

    private static Runnable guarded(Runnable task) {
        return () -> {
            try {
                task.run();
            } catch (RuntimeException e) {
                LOG.warn("{} failed, and carries on", Thread.currentThread().getName(), e);
            }
        };
    }

    @Override
    public void close() {
        MoreExecutors.shutdownAndAwaitTermination(thread, STOP_PATIENCE_S, TimeUnit.SECONDS);
    }
}
