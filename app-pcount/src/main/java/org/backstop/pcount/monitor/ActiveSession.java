package org.backstop.pcount.monitor;

import static java.util.stream.Collectors.toList;

import com.google.common.base.Joiner;
import com.google.common.base.Strings;
import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.collect.SetMultimap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.backstop.core.net.Arc;
import org.backstop.core.text.Table;
import org.backstop.pcount.measure.Alarm;
import org.backstop.pcount.measure.Meter;
import org.backstop.pcount.measure.Stretch;
import org.backstop.pcount.measure.Window;
import org.backstop.pcount.plan.Session;
import org.onlab.packet.MacAddress;

/** A session at work: its meter, its rows and its probes. */
final class ActiveSession {
    /** How many windows the wait for a poll may last before the operator is told. */
    private static final double STRETCHED = 1.5;

    private static final long LONGEST_BURST_MS = 250;

    final Meter meter;
    final List<LossRow> rows;
    Session session;
    /** By arc, the addresses of the labels that get a colour there. */
    SetMultimap<Arc, MacAddress> labels = ImmutableSetMultimap.of();
    /** Which flows pass without a colour, and why. */
    Optional<String> unmeasured = Optional.empty();

    private long lastProbeAt;
    private double probesDue;
    private int stretchedWindows;
    private long lastWaitMs;

    ActiveSession(Session session, Meter.Posts posts) {
        this.session = session;
        this.meter = new Meter(posts);
        this.rows = Stretch.of(session.span()).stream().map(LossRow::new).collect(toList());
    }

    /** How many probes to send now, to keep up that rate. */
    int probes(long now, int perSecond) {
        probesDue += Math.min(now - lastProbeAt, LONGEST_BURST_MS) * perSecond / 1000.0;
        lastProbeAt = now;
        int whole = (int) probesDue;
        probesDue -= whole;
        return whole;
    }

    /** Notes how long a window waited for its counters. */
    void time(Window window) {
        boolean stretched = window.pollWaitMs() > STRETCHED * session.windowMs();
        stretchedWindows = stretched ? stretchedWindows + 1 : 0;
        lastWaitMs = window.pollWaitMs();
    }

    /** Advice for the operator, if the wait for counters keeps making windows longer than they should be. */
    Optional<String> pollAdvice() {
        return stretchedWindows < 2
                ? Optional.empty()
                : Optional.of(String.format(
                        Locale.ROOT,
                        "the flow poll limits detection: counters take %.1f s to come, for windows of %.1f s;"
                                + " lower flowPollFrequency of OpenFlowRuleProvider, which goes down to 1",
                        lastWaitMs / 1000.0,
                        session.windowMs() / 1000.0));
    }

    void print(Table table, Alarms alarms) {
        Optional<String> trouble = meter.trouble();
        String usual = trouble.isPresent() ? Monitor.NO_MEASUREMENT : meter.isIdle() ? "IDLE" : "OK";
        for (LossRow row : rows) {
            Optional<Alarm.State> alarm = row.key == null
                    ? Optional.empty()
                    : alarms.stateOf(row.stretch.arcs().get(0));
            boolean inferred = !row.stretch.isOverview() && rows.size() > 1;
            String note = trouble.orElse(Strings.emptyToNull(Joiner.on("; ")
                    .skipNulls()
                    .join(
                            inferred ? "inferred" : null,
                            unmeasured.orElse(null),
                            pollAdvice().orElse(null))));
            row.print(table, alarm.map(Enum::name).orElse(usual), trouble.isEmpty() && !meter.isIdle(), note);
        }
    }
}
