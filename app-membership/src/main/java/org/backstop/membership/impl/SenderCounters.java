package org.backstop.membership.impl;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;
import org.backstop.membership.learn.Sender;
import org.onlab.packet.IpPrefix;
import org.onlab.packet.MacAddress;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.criteria.Criterion;
import org.onosproject.net.flow.criteria.EthCriterion;
import org.onosproject.net.flow.criteria.IPCriterion;
import org.onosproject.net.flow.criteria.PortCriterion;

/** Each sender's packets by ONOS's last poll, whether its stream's ingress rule took them or the rule that drops it. */
final class SenderCounters implements ToLongFunction<Sender> {
    private static final MacAddress ANY = MacAddress.ZERO;

    private final Map<List<Object>, Long> packets = new HashMap<>();

    void add(FlowEntry entry) {
        TrafficSelector match = entry.selector();
        Criterion in = match.getCriterion(Criterion.Type.IN_PORT);
        Criterion from = match.getCriterion(Criterion.Type.ETH_SRC);
        Optional<IpPrefix> source = prefix(match, Criterion.Type.IPV4_SRC, Criterion.Type.IPV6_SRC);
        Optional<IpPrefix> group = prefix(match, Criterion.Type.IPV4_DST, Criterion.Type.IPV6_DST);
        if (in != null && source.isPresent() && group.isPresent()) {
            ConnectPoint port = new ConnectPoint(entry.deviceId(), ((PortCriterion) in).port());
            MacAddress mac = from == null ? ANY : ((EthCriterion) from).mac();
            packets.merge(List.of(port, mac, source.get(), group.get()), entry.packets(), Long::sum);
        }
    }

    private static Optional<IpPrefix> prefix(TrafficSelector match, Criterion.Type v4, Criterion.Type v6) {
        return Optional.ofNullable(match.getCriterion(v4))
                .or(() -> Optional.ofNullable(match.getCriterion(v6)))
                .map(criterion -> ((IPCriterion) criterion).ip());
    }

    @Override
    public long applyAsLong(Sender sender) {
        return count(sender, sender.mac()) + count(sender, ANY);
    }

    private long count(Sender sender, MacAddress mac) {
        return packets.getOrDefault(
                List.of(
                        sender.port(),
                        mac,
                        sender.source().toIpPrefix(),
                        sender.group().toIpPrefix()),
                0L);
    }
}
