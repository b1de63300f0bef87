package org.backstop.membership.learn;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.Iterables;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.backstop.core.text.Table;
import org.backstop.membership.wire.GroupRecord;
import org.backstop.membership.wire.Query;
import org.onlab.packet.IpAddress;
import org.onosproject.net.ConnectPoint;

/** The memberships of all edge ports, within their limits. */
final class Members {
    private final SortedMap<ConnectPoint, EdgePort> ports = new TreeMap<>(
            Comparator.comparing((ConnectPoint at) -> at.deviceId().toString())
                    .thenComparingLong(at -> at.port().toLong()));
    private final Supplier<Tuning> tuning;
    private final BiConsumer<ConnectPoint, Query> out;
    private final Consumer<IpAddress> changed;
    private int total;

    /** The last argument hears of each group whose receivers may have changed. */
    Members(Supplier<Tuning> tuning, BiConsumer<ConnectPoint, Query> out, Consumer<IpAddress> changed) {
        this.tuning = tuning;
        this.out = out;
        this.changed = changed;
    }

    private EdgePort port(ConnectPoint at) {
        return ports.computeIfAbsent(at, EdgePort::new);
    }

    /** The limit that keeps the record, or some of its sources, out. */
    Optional<String> hear(ConnectPoint at, int vlan, GroupRecord record, long now) {
        EdgePort port = port(at);
        Tuning limits = tuning.get();
        if (port.membership(vlan, record.group()) == null) {
            if (!record.isJoin()) {
                return Optional.empty();
            }
            if (port.groupCount() >= limits.maxGroupsPerPort) {
                return Optional.of("the port has reached maxGroupsPerPort, which is " + limits.maxGroupsPerPort);
            }
            if (total >= limits.maxMemberships) {
                return Optional.of("the network has reached maxMemberships, which is " + limits.maxMemberships);
            }
            total++;
        }
        return port.querier(vlan, record.group().version(), now).hear(record, now)
                ? Optional.empty()
                : Optional.of("it names more sources than maxSourcesPerGroup, which is " + limits.maxSourcesPerGroup);
    }

    void hear(ConnectPoint at, Query query, long now) {
        port(at).querier(query.vlan(), query.source().version(), now).hear(query, now);
    }

    void assume(ConnectPoint at, Sender sender, long now) {
        port(at).querier(sender.vlan(), sender.group().version(), now).assume(sender.group(), sender.source(), now);
    }

    /** The ports that want the sender's packets, but for its own. */
    List<ConnectPoint> receiversOf(Sender sender) {
        return ports.values().stream()
                .filter(port -> {
                    Membership membership = port.membership(sender.vlan(), sender.group());
                    return membership != null && membership.wants(sender.source()) && !port.at.equals(sender.port());
                })
                .map(port -> port.at)
                .collect(toList());
    }

    /** Forgets what is outside the ranges, and asks again, since reports for new ranges were passed over. */
    void narrowTo(Ranges ranges) {
        for (EdgePort port : ports.values()) {
            port.forget((vlan, group) ->
                    !ranges.vlans().contains(vlan) || ranges.find(group).isEmpty());
            port.missedReports = true;
        }
    }

    /** Time stands still on a port whose reports cannot arrive, so that nobody is cut off for our own deafness. */
    void tick(Ports edge, Ranges ranges, Predicate<ConnectPoint> muted, long now) {
        edge.up().stream().filter(edge::isEdge).forEach(this::port);
        ports.values().removeIf(port -> {
            if (!edge.isEdge(port.at)) {
                port.forget((vlan, group) -> true);
                return true;
            }
            if (!edge.isHeard(port.at) || muted.test(port.at)) {
                port.missedReports = true;
                return false;
            }
            port.tick(edge.up().contains(port.at), ranges, now);
            return !port.up && port.groupCount() == 0;
        });
        total = ports.values().stream().mapToInt(EdgePort::groupCount).sum();
    }

    int size() {
        return total;
    }

    Table table(Ports edge, long now) {
        Table table = new Table("port", "vlan", "group", "mode", "sources", "version", "expiresS", "querier");
        for (EdgePort port : ports.values()) {
            port.forEach((vlan, querier) -> new TreeMap<>(querier.groups())
                    .forEach((group, membership) -> table.add(
                            edge.nameOf(port.at),
                            vlan == 0 ? null : vlan,
                            group,
                            membership.isExcluding() ? "exclude" : "include",
                            membership.filter(),
                            membership.dialect(now).protocolFor(group),
                            Math.max(0, membership.expiresMs() - now) / 1000,
                            querier.otherQuerier().map(Object::toString).orElse("Backstop"))));
        }
        return table;
    }

    /** A querier for each version of IP and each VLAN that is learnt. */
    private final class EdgePort {
        final ConnectPoint at;
        final Map<Integer, Querier> igmp = new HashMap<>();
        final Map<Integer, Querier> mld = new HashMap<>();
        boolean up;
        boolean missedReports = true;

        EdgePort(ConnectPoint at) {
            this.at = at;
        }

        Map<Integer, Querier> queriers(IpAddress.Version version) {
            return version == IpAddress.Version.INET ? igmp : mld;
        }

        void forEach(BiConsumer<Integer, Querier> action) {
            igmp.forEach(action);
            mld.forEach(action);
        }

        Querier querier(int vlan, IpAddress.Version version, long now) {
            return queriers(version)
                    .computeIfAbsent(
                            vlan,
                            same -> new Querier(vlan, version, tuning, query -> out.accept(at, query), changed, now));
        }

        /** Null if there is none. */
        Membership membership(int vlan, IpAddress group) {
            Querier querier = queriers(group.version()).get(vlan);
            return querier == null ? null : querier.groups().get(group);
        }

        int groupCount() {
            int count = 0;
            for (Querier querier : Iterables.concat(igmp.values(), mld.values())) {
                count += querier.groups().size();
            }
            return count;
        }

        void forget(BiPredicate<Integer, IpAddress> which) {
            forEach((vlan, querier) -> List.copyOf(querier.groups().keySet()).stream()
                    .filter(group -> which.test(vlan, group))
                    .forEach(querier::forget));
        }

        void tick(boolean upNow, Ranges ranges, long now) {
            for (IpAddress.Version version : IpAddress.Version.values()) {
                Set<Integer> vlans = ranges.has(version) ? ranges.vlans() : Set.of();
                queriers(version).keySet().retainAll(vlans);
                vlans.forEach(vlan -> querier(vlan, version, now));
            }
            if (missedReports || (upNow && !up)) {
                forEach((vlan, querier) -> querier.confirm(now));
            }
            missedReports = false;
            up = upNow;
            forEach((vlan, querier) -> querier.tick(now));
        }
    }
}
