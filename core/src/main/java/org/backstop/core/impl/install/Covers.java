package org.backstop.core.impl.install;

import static java.util.stream.Collectors.toList;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Program;
import org.backstop.core.program.Rule;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.FlowRule;

/**
 * Keeps ONOS's counter poll from making a hole in a route.
 *
 * <p>If a switch's answer to a poll is on its way while a rule is overwritten, ONOS takes the answer for a wrong rule,
 * and deletes and rewrites it. So a rule's new actions first go into a <i>cover</i>: a copy just above it in priority,
 * which moves the traffic with that one write. The rule itself is overwritten later, out of the packets' sight, and the
 * cover is removed once ONOS has had time for every answer that the switch sent before. A cover that has to change
 * again is overwritten. ONOS mends one rule at a time, so the cover or the rule beneath is always there.
 *
 * <p>Everywhere else in the installer, a covered rule counts as having its cover's actions. For use by one thread.
 */
public final class Covers {
    private static final long POLL_LAG_MS = 500;

    private final int rise;
    private final long lagNanos;
    /** The covered rules, with their covers' actions. */
    private final Map<Rule, Cover> covers = new HashMap<>();
    /** Oldest first, the rules that were removed within the lag. */
    private final Deque<Map.Entry<Long, Program>> removals = new ArrayDeque<>();

    /** The lag is how long ONOS may take over a switch's answer. */
    Covers(int rise, long lagMs) {
        this.rise = rise;
        this.lagNanos = TimeUnit.MILLISECONDS.toNanos(lagMs);
    }

    /** Covers take the priorities of the last slot, so that they stay below every app's rules of a higher rank. */
    public static Covers forSlot(int slot) {
        return new Covers(Math.max(1, Layout.SLOTS - 1 - slot), POLL_LAG_MS);
    }

    /** For rules that count packets, and that no packet depends on. They are overwritten in place. */
    public static Covers none() {
        return new Covers(0, 0);
    }

    /** Notes that these rules are about to be written over those, and which of them must go in as covers. */
    void writing(Program rules, Program installed) {
        for (Rule rule : rules.rules()) {
            boolean overwrites = installed
                    .ruleInPlaceOf(rule)
                    .filter(old -> !old.sameActions(rule))
                    .isPresent();
            if (rise > 0 && (overwrites || covers.containsKey(rule))) {
                covers.put(rule, new Cover(rule));
            }
        }
    }

    /** The rule's cover if it has one, and otherwise itself. */
    Rule topmost(Rule rule) {
        return covers.containsKey(rule) ? coverOf(rule) : rule;
    }

    /** It has the rule's cookie, which saves computing one on the failure path. */
    private Rule coverOf(Rule rule) {
        FlowRule flow = rule.flow();
        return new Rule(moved(flow, rise).withCookie(flow.id().value()).build(), rule.stage());
    }

    private static FlowRule.Builder moved(FlowRule flow, int by) {
        return DefaultFlowRule.builder()
                .forDevice(flow.deviceId())
                .forTable(flow.table())
                .withPriority(flow.priority() + by)
                .withSelector(flow.selector())
                .withTreatment(flow.treatment())
                .makePermanent();
    }

    /** The rules that still have their old actions beneath their covers. */
    Program outdated() {
        return select(cover -> cover.dueNanos == null);
    }

    void updated(Program rules) {
        long due = System.nanoTime() + lagNanos;
        rules.rules().forEach(rule -> covers.get(rule).dueNanos = due);
    }

    /** The rules that need their covers no longer. */
    Program due() {
        long now = System.nanoTime();
        return select(cover -> cover.dueNanos != null && now - cover.dueNanos >= 0);
    }

    /** The time until the next cover on those switches can be removed. */
    OptionalLong nextDueMs(Predicate<DeviceId> devices) {
        long now = System.nanoTime();
        return covers.values().stream()
                .filter(cover ->
                        cover.dueNanos != null && devices.test(cover.rule.flow().deviceId()))
                .mapToLong(cover -> Math.max(0, TimeUnit.NANOSECONDS.toMillis(cover.dueNanos - now) + 1))
                .min();
    }

    private Program select(Predicate<Cover> wanted) {
        return Program.of(
                covers.values().stream().filter(wanted).map(cover -> cover.rule).collect(toList()), List.of());
    }

    /** The covers that these rules have. */
    Program over(Program rules) {
        return Program.of(
                rules.rules().stream()
                        .filter(covers::containsKey)
                        .map(this::coverOf)
                        .collect(toList()),
                List.of());
    }

    void uncovered(Program rules) {
        rules.rules().forEach(covers::remove);
    }

    void removed(Program rules) {
        removals.add(Map.entry(System.nanoTime() + lagNanos, rules));
    }

    /**
     * How long to wait before writing these rules. ONOS removes a rule once more when it finds it in an answer that has
     * crossed its removal, and that would hit a rule that has come back meanwhile.
     */
    long reuseInMs(Program rules) {
        long now = System.nanoTime();
        removals.removeIf(removal -> now - removal.getKey() >= 0);
        return removals.stream()
                .filter(removal -> rules.minus(removal.getValue()).ruleCount() < rules.ruleCount())
                .mapToLong(removal -> TimeUnit.NANOSECONDS.toMillis(removal.getKey() - now))
                .max()
                .orElse(0);
    }

    /** Takes over the covers among what one switch holds, and returns the rules as the packets see them. */
    Program adopt(Layout layout, DeviceId device, Program found) {
        covers.keySet().removeIf(rule -> rule.flow().deviceId().equals(device));
        List<Rule> tops = new ArrayList<>();
        List<Rule> covered = new ArrayList<>();
        for (Rule top : found.rules()) {
            int beneath = top.flow().priority() - rise - layout.priority(0);
            if (rise > 0 && beneath >= 0 && beneath % Layout.SLOTS == 0) {
                Rule rule = new Rule(
                        moved(top.flow(), -rise).fromApp(layout.appId()).build(), top.stage());
                if (found.ruleInPlaceOf(rule).isPresent()) {
                    tops.add(top);
                    covered.add(rule);
                    covers.put(rule, new Cover(rule));
                }
            }
        }
        return found.minus(Program.of(tops, List.of())).with(Program.of(covered, List.of()));
    }

    private static final class Cover {
        final Rule rule;
        /** When it may go; null until the rule beneath has its actions. */
        Long dueNanos;

        Cover(Rule rule) {
            this.rule = rule;
        }
    }
}
