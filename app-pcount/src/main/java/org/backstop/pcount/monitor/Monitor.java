package org.backstop.pcount.monitor;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.backstop.core.program.Layout;
import org.backstop.core.scheme.Instrument;
import org.backstop.core.service.Event;
import org.backstop.pcount.LossEvent;
import org.backstop.pcount.plan.Tuning;
import org.backstop.pcount.plan.Watch;
import org.onosproject.net.DeviceId;

/**
 * PCOUNT at work. It has no thread of its own: its owner calls {@link #step} many times a second, always from the same
 * thread. The other methods are for any thread.
 */
public final class Monitor {
    static final String NO_MEASUREMENT = "NO_MEASUREMENT";

    private final Core core;
    private final Switches switches;
    private final Ledger ledger;
    private final LongSupplier clock;
    private final Consumer<LossEvent> listener;
    private final Queue<Consumer<SessionManager>> news = new ConcurrentLinkedQueue<>();
    private SessionManager sessions;
    private Layout layout;

    /**
     * A monitor that has yet to take its first step.
     *
     * @param clock milliseconds since the epoch, never going back
     */
    public Monitor(Core core, Switches switches, Ledger ledger, LongSupplier clock, Consumer<LossEvent> listener) {
        this.core = core;
        this.switches = switches;
        this.ledger = ledger;
        this.clock = clock;
        this.listener = listener;
    }

    /** Passes on an event of core's log. */
    public void hear(Event event) {
        news.add(current -> current.hear(event));
    }

    /** Says that another app has changed its rules in that switch. */
    public void rulesChanged(DeviceId device) {
        news.add(current -> current.rulesChanged(device));
    }

    /** Does all that is due. It blocks only while switches confirm rules. */
    public void step(List<Watch> watches, Tuning tuning) {
        if (!core.isWriter()) {
            if (sessions != null) {
                // Should this node write again, the rules that its overlays counted on may be gone.
                CompletableFuture<Void> unused = core.instrument(Instrument.NONE);
                sessions = null;
            }
            news.clear();
            return;
        }
        if (sessions == null || !layout.equals(core.layout())) {
            if (sessions != null) {
                sessions.closeGates(clock);
            }
            layout = core.layout();
            sessions = new SessionManager(core, switches, ledger, listener);
        }
        for (Consumer<SessionManager> item = news.poll(); item != null; item = news.poll()) {
            item.accept(sessions);
        }
        sessions.step(watches, tuning, clock);
    }

    /** Whether the switches hold just what the last step wanted. Call it from the thread that steps. */
    public boolean isSettled() {
        return sessions == null || sessions.isSettled();
    }
}
