package org.backstop.membership.learn;

import com.google.common.collect.Lists;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.backstop.membership.wire.FrameWriter;
import org.backstop.membership.wire.GroupRecord;
import org.backstop.membership.wire.Query;
import org.onlab.packet.IpAddress;
import org.onlab.packet.MacAddress;

/** The router's side of IGMP or MLD on one VLAN of one edge port. Nothing is flooded, so each port is a link apart. */
final class Querier {
    static final MacAddress MAC = MacAddress.valueOf("02:b5:ff:00:00:01");

    /** The highest link-local address, so that any router wins the election. */
    private static final IpAddress MLD_ADDRESS = IpAddress.valueOf("fe80::ffff:ffff:ffff:ffff");

    private final int vlan;
    private final IpAddress.Version version;
    private final Supplier<Tuning> tuning;
    private final Consumer<Query> out;
    private final Consumer<IpAddress> changed;
    private final Map<IpAddress, Membership> groups = new HashMap<>();

    /** The last query of the querier that we yield to; null while we are the querier. */
    private Query other;

    private long otherHeardMs;
    private long lastGeneralMs;
    private int startupQueriesLeft;
    private boolean generalDue;

    /** The last argument hears of each group whose wanted sources may have changed. */
    Querier(
            int vlan,
            IpAddress.Version version,
            Supplier<Tuning> tuning,
            Consumer<Query> out,
            Consumer<IpAddress> changed,
            long now) {
        this.vlan = vlan;
        this.version = version;
        this.tuning = tuning;
        this.out = out;
        this.changed = changed;
        this.lastGeneralMs = now;
    }

    Map<IpAddress, Membership> groups() {
        return Collections.unmodifiableMap(groups);
    }

    Optional<IpAddress> otherQuerier() {
        return Optional.ofNullable(other).map(Query::source);
    }

    private Timers timers() {
        return other == null ? tuning.get().timers : tuning.get().timers.adopting(other);
    }

    private IpAddress address() {
        return version == IpAddress.Version.INET ? tuning.get().querierAddress : MLD_ADDRESS;
    }

    /** Reports may have been missed. What is known stands until the hosts have had time to answer startup queries. */
    void confirm(long now) {
        Timers timers = timers();
        startupQueriesLeft = timers.robustness;
        generalDue = true;
        otherHeardMs = now;
        long deadline = now + (other == null ? timers.confirmationMs() : timers.groupMembershipMs());
        groups.values().forEach(membership -> membership.expireAt(deadline));
    }

    /** Takes a predecessor's word that the port gets this source, until {@link #confirm} sets a time. */
    void assume(IpAddress group, IpAddress source, long now) {
        groups.computeIfAbsent(group, same -> new Membership()).request(source, now + timers().groupMembershipMs());
        changed.accept(group);
    }

    /** False if some of the record's sources did not fit. */
    boolean hear(GroupRecord record, long now) {
        IpAddress group = record.group();
        Membership membership = groups.computeIfAbsent(group, same -> new Membership());
        Set<IpAddress> sources = membership.fitting(record.sources(), tuning.get().maxSourcesPerGroup);
        membership.hear(record, sources, timers(), other == null, now);
        askIfDue(group, membership, now);
        if (membership.isEmpty()) {
            groups.remove(group);
        } else {
            changed.accept(group);
        }
        return sources.size() == record.sources().size() || !record.isJoin();
    }

    /** The lowest address is the querier. A snooping switch asks from 0.0.0.0, which never wins (RFC 4541). */
    void hear(Query query, long now) {
        IpAddress own = address();
        if (!query.source().isZero() && (own.isZero() || query.source().compareTo(own) < 0)) {
            other = query;
            otherHeardMs = now;
        }
        Membership membership = groups.get(query.group());
        if (membership != null && !query.suppress()) {
            long responseMs = Math.max(query.responseMs(), timers().lastMemberQueryMs);
            membership.lower(query.sources(), now + timers().robustness * responseMs);
        }
    }

    void tick(long now) {
        if (other != null && now - otherHeardMs >= timers().otherQuerierPresentMs()) {
            other = null;
            confirm(now);
        }
        Timers timers = timers();
        long pauseMs = startupQueriesLeft > 0 ? timers.startupIntervalMs() : timers.queryIntervalMs;
        if (other == null && (generalDue || now - lastGeneralMs >= pauseMs)) {
            generalDue = false;
            lastGeneralMs = now;
            startupQueriesLeft = Math.max(0, startupQueriesLeft - 1);
            IpAddress all = IpAddress.valueOf(version, new byte[IpAddress.byteLength(version)]);
            send(all, List.of(), false, timers.queryResponseMs);
        }
        groups.entrySet().removeIf(entry -> {
            askIfDue(entry.getKey(), entry.getValue(), now);
            if (entry.getValue().expire(now)) {
                changed.accept(entry.getKey());
            }
            return entry.getValue().isEmpty();
        });
    }

    void forget(IpAddress group) {
        groups.remove(group);
        changed.accept(group);
    }

    private void askIfDue(IpAddress group, Membership membership, long now) {
        Timers timers = timers();
        membership.askIfDue(timers, now, (sources, suppress) -> {
            for (List<IpAddress> some :
                    sources.isEmpty() ? List.of(sources) : Lists.partition(sources, FrameWriter.MOST_SOURCES)) {
                send(group, some, suppress, timers.lastMemberQueryMs);
            }
        });
    }

    private void send(IpAddress group, List<IpAddress> sources, boolean suppress, long responseMs) {
        Timers timers = timers();
        out.accept(new Query(
                vlan, MAC, address(), group, sources, suppress, responseMs, timers.robustness, timers.queryIntervalMs));
    }
}
