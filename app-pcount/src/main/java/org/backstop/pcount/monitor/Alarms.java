package org.backstop.pcount.monitor;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.service.Event;
import org.backstop.pcount.LossEvent;
import org.backstop.pcount.measure.Alarm;
import org.backstop.pcount.measure.Estimate;
import org.backstop.pcount.measure.Window;
import org.backstop.pcount.plan.Tuning;

/** The verdicts on links, and the marks in core that follow from them. */
final class Alarms {
    /** Starts the reason of every mark that is PCOUNT's to clear. */
    private static final String MINE = "PCOUNT: ";

    private static final int KEPT = 100;
    /** A link that loses about the threshold can neither be convicted nor cleared. */
    private static final long SUSPICION_MS = 60_000;

    private final Core core;
    private final Consumer<LossEvent> listener;
    private final Map<Arc, Alarm> open = new LinkedHashMap<>();
    private final Map<Arc, Alarm> lastLossy = new HashMap<>();
    private final Deque<Alarm> past = new ArrayDeque<>();
    private final Set<Cable> known = new HashSet<>();
    private boolean changed = true;

    Alarms(Core core, Consumer<LossEvent> listener) {
        this.core = core;
        this.listener = listener;
    }

    /** Takes over the marks of an earlier writer. Which direction lost packets is not known, so both are tested. */
    void adopt(Tuning tuning, long now) {
        core.lossyLinks().forEach((cable, reason) -> {
            if (reason.contains(MINE) && known.add(cable)) {
                cable.arcs()
                        .forEach(arc ->
                                open.put(arc, Alarm.lossy(arc, tuning.threshold, Estimate.NONE, null, tuning, now)));
                changed = true;
            }
        });
    }

    /** Draws the consequences of a window that the row has just taken in. */
    void judge(LossRow row, Window window, double threshold, Tuning tuning, long now) {
        if (row.stretch.isOverview()) {
            return;
        }
        List<Arc> suspects = row.stretch.suspects(window);
        Alarm alarm = suspects.size() == 1 ? open.get(suspects.get(0)) : null;
        Optional<Estimate> proof = row.evidence.ofLossAbove(threshold, tuning.significance);
        if (proof.isPresent() && suspects.size() > 1) {
            core.log(Event.of(
                    Event.Type.NOTICE, row.name, proof.get() + "; measuring " + suspects.size() + " links one by one"));
            suspects.stream()
                    .filter(arc -> !open.containsKey(arc))
                    .forEach(arc ->
                            raise(Alarm.suspect(arc, threshold, proof.get(), now), LossEvent.Type.SUSPECTED, now));
        } else if (proof.isPresent() && (alarm == null || alarm.state() == Alarm.State.SUSPECT)) {
            Arc arc = suspects.get(0);
            core.markLossy(arc.cable(), MINE + arc + ": " + proof.get());
            known.add(arc.cable());
            Alarm lossy = Alarm.lossy(arc, threshold, proof.get(), lastLossy.get(arc), tuning, now);
            lastLossy.put(arc, lossy);
            raise(lossy, LossEvent.Type.LOSSY, now);
        } else if (alarm != null && alarm.isHealedAfter(row.last, threshold, now)) {
            clear(alarm, now);
        } else if (alarm == null || alarm.state() == Alarm.State.SUSPECT) {
            return;
        }
        // Packets that have led to one verdict must not lead to the next.
        row.evidence.forget();
    }

    private void raise(Alarm alarm, LossEvent.Type type, long now) {
        open.put(alarm.arc(), alarm);
        changed = true;
        listener.accept(new LossEvent(type, Instant.ofEpochMilli(now), List.of(alarm.arc()), alarm.evidence()));
    }

    /** Ends the alarms on other arcs, and suspicions that have lasted too long. */
    void keep(Predicate<Arc> watched, long now) {
        for (Alarm alarm : List.copyOf(open.values())) {
            if (!watched.test(alarm.arc())
                    || (alarm.state() == Alarm.State.SUSPECT && now - alarm.raisedAt() > SUSPICION_MS)) {
                clear(alarm, now);
            }
        }
    }

    private void clear(Alarm alarm, long now) {
        Arc arc = alarm.arc();
        if (alarm.state() == Alarm.State.LOSSY) {
            if (!arc.reverse().flatMap(this::stateOf).equals(Optional.of(Alarm.State.LOSSY))) {
                core.clearLossy(arc.cable());
            }
            past.addLast(alarm);
            if (past.size() > KEPT) {
                past.removeFirst();
            }
        }
        open.remove(arc);
        alarm.clear(now);
        changed = true;
        listener.accept(new LossEvent(LossEvent.Type.CLEARED, Instant.ofEpochMilli(now), List.of(arc), alarm.clean()));
    }

    Optional<Alarm.State> stateOf(Arc arc) {
        return Optional.ofNullable(open.get(arc)).map(Alarm::state);
    }

    /** The arcs to be tested, each with its threshold. */
    Map<Arc, Double> underTest() {
        return ImmutableMap.copyOf(Maps.transformValues(open, Alarm::threshold));
    }

    /** Whether an alarm has come or gone since the last call. */
    boolean takeChanged() {
        boolean was = changed;
        changed = false;
        return was;
    }

    List<Alarm> all() {
        List<Alarm> all = Lists.newArrayList(Iterables.concat(past, open.values()));
        all.sort(Comparator.comparingLong(Alarm::raisedAt));
        return all;
    }
}
