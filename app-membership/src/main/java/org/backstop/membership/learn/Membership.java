package org.backstop.membership.learn;

import static java.util.stream.Collectors.partitioningBy;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.backstop.membership.wire.GroupRecord;
import org.backstop.membership.wire.GroupRecord.Dialect;
import org.onlab.packet.IpAddress;

/** What the hosts on one port want of one group: the router's state of RFC 3376, section 6, and RFC 3810, section 7. */
final class Membership {
    private static final long NEVER = Long.MIN_VALUE;

    /** Sends a query about the group, or about some of its sources. */
    interface Asker {
        void ask(List<IpAddress> sources, boolean suppress);
    }

    /** Each source that a host has asked for, with the time at which it expires. */
    private final Map<IpAddress, Long> requested = new TreeMap<>();

    private final Set<IpAddress> excluded = new TreeSet<>();
    private final Map<IpAddress, Integer> sourceQueriesLeft = new HashMap<>();
    private boolean excluding;
    private long groupExpiresMs = NEVER;
    private long withoutLeavesUntilMs = NEVER;
    private long withoutSourcesUntilMs = NEVER;
    private int groupQueriesLeft;
    private long nextQueryMs;

    boolean wants(IpAddress source) {
        return excluding ? !excluded.contains(source) : requested.containsKey(source);
    }

    boolean isEmpty() {
        return !excluding && requested.isEmpty();
    }

    boolean isExcluding() {
        return excluding;
    }

    /** The sources that it is limited to or, if it is excluding, does not want. */
    List<IpAddress> filter() {
        return List.copyOf(excluding ? excluded : requested.keySet());
    }

    /** Those of the sources that it knows already, and as many of the others as keep it within the limit. */
    Set<IpAddress> fitting(Set<IpAddress> sources, int limit) {
        int room = limit - requested.size() - excluded.size();
        Set<IpAddress> fitting = new TreeSet<>();
        for (IpAddress source : sources) {
            if (requested.containsKey(source) || excluded.contains(source) || room-- > 0) {
                fitting.add(source);
            }
        }
        return fitting;
    }

    long expiresMs() {
        return requested.values().stream().reduce(excluding ? groupExpiresMs : NEVER, Math::max);
    }

    Dialect dialect(long now) {
        if (now < withoutLeavesUntilMs) {
            return Dialect.JOINS;
        }
        return now < withoutSourcesUntilMs ? Dialect.LEAVES : Dialect.SOURCES;
    }

    /**
     * Takes a record by the tables of section 6.4.
     *
     * @param sources the record's, as far as they fit
     * @param querier whether we ask who is left; if not, the querier's question lowers the timers
     */
    void hear(GroupRecord record, Set<IpAddress> sources, Timers timers, boolean querier, long now) {
        long fresh = now + timers.groupMembershipMs();
        GroupRecord.Type type = record.type();
        if (type == GroupRecord.Type.IS_EXCLUDE && record.dialect() != Dialect.SOURCES) {
            withoutSourcesUntilMs = fresh;
            withoutLeavesUntilMs = record.dialect() == Dialect.JOINS ? fresh : withoutLeavesUntilMs;
        }
        // Section 7.3.2: an older host could not object to what a newer one gives up.
        Dialect oldest = dialect(now);
        if ((type == GroupRecord.Type.BLOCK && oldest != Dialect.SOURCES)
                || (type == GroupRecord.Type.TO_INCLUDE && oldest == Dialect.JOINS)) {
            return;
        }
        Set<IpAddress> inDoubt = Set.of();
        if (type == GroupRecord.Type.BLOCK) {
            if (excluding) {
                Sets.difference(sources, excluded).forEach(source -> requested.putIfAbsent(source, groupExpiresMs));
            }
            inDoubt = sources;
        } else if (type == GroupRecord.Type.IS_EXCLUDE || type == GroupRecord.Type.TO_EXCLUDE) {
            Set<IpAddress> unwanted = oldest == Dialect.SOURCES ? sources : Set.of();
            exclude(unwanted, type == GroupRecord.Type.IS_EXCLUDE ? fresh : groupExpiresMs);
            groupExpiresMs = fresh;
            inDoubt = type == GroupRecord.Type.TO_EXCLUDE ? unwanted : Set.of();
        } else {
            sources.forEach(source -> request(source, fresh));
            inDoubt = type == GroupRecord.Type.TO_INCLUDE ? Sets.difference(requested.keySet(), sources) : Set.of();
        }
        if (querier) {
            doubt(List.copyOf(inDoubt), excluding && type == GroupRecord.Type.TO_INCLUDE, timers, now);
        }
    }

    void request(IpAddress source, long untilMs) {
        excluded.remove(source);
        requested.put(source, untilMs);
    }

    private void exclude(Set<IpAddress> sources, long newOnesUntilMs) {
        requested.keySet().retainAll(sources);
        excluded.retainAll(sources);
        for (IpAddress source : sources) {
            if (!excluding && !requested.containsKey(source)) {
                excluded.add(source);
            } else if (!excluded.contains(source)) {
                requested.putIfAbsent(source, newOnesUntilMs);
            }
        }
        excluding = true;
    }

    /** Section 6.6.3. What is in doubt already is left alone, so the repeat of a leave does not prolong it. */
    private void doubt(List<IpAddress> sources, boolean wholeGroup, Timers timers, long now) {
        long deadline = now + timers.lastMemberTimeMs();
        for (IpAddress source : sources) {
            if (requested.getOrDefault(source, NEVER) > deadline) {
                requested.put(source, deadline);
                sourceQueriesLeft.put(source, timers.robustness);
                nextQueryMs = now;
            }
        }
        if (wholeGroup && groupExpiresMs > deadline) {
            groupExpiresMs = deadline;
            groupQueriesLeft = timers.robustness;
            nextQueryMs = now;
        }
    }

    /** Another querier has asked about these sources or, if there are none, about the group. */
    void lower(Collection<IpAddress> sources, long deadlineMs) {
        if (sources.isEmpty()) {
            groupExpiresMs = Math.min(groupExpiresMs, deadlineMs);
        }
        sources.forEach(source -> requested.computeIfPresent(source, (same, old) -> Math.min(old, deadlineMs)));
    }

    /** Lets everything last until then, and no longer. */
    void expireAt(long deadlineMs) {
        groupExpiresMs = excluding ? deadlineMs : NEVER;
        requested.replaceAll((source, old) -> deadlineMs);
    }

    void askIfDue(Timers timers, long now, Asker asker) {
        if ((groupQueriesLeft == 0 && sourceQueriesLeft.isEmpty()) || now < nextQueryMs) {
            return;
        }
        nextQueryMs = now + timers.lastMemberQueryMs;
        long deadline = now + timers.lastMemberTimeMs();
        if (groupQueriesLeft > 0) {
            groupQueriesLeft--;
            asker.ask(List.of(), groupExpiresMs > deadline);
        }
        requested.keySet().stream()
                .filter(sourceQueriesLeft::containsKey)
                .collect(partitioningBy(source -> requested.get(source) > deadline))
                .forEach((answered, sources) -> {
                    if (!sources.isEmpty()) {
                        asker.ask(sources, answered);
                    }
                });
        sourceQueriesLeft.replaceAll((source, left) -> left - 1);
        sourceQueriesLeft.values().removeIf(left -> left == 0);
    }

    /** Sections 6.3 and 6.5. True if a timer has run out. */
    boolean expire(long now) {
        List<IpAddress> over = new ArrayList<>();
        requested.forEach((source, untilMs) -> {
            if (untilMs <= now) {
                over.add(source);
            }
        });
        over.forEach(requested::remove);
        if (excluding && groupExpiresMs <= now) {
            excluding = false;
            excluded.clear();
            return true;
        }
        if (excluding) {
            excluded.addAll(over);
        }
        return !over.isEmpty();
    }
}
