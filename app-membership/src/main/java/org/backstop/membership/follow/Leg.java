package org.backstop.membership.follow;

import static java.util.stream.Collectors.toList;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Network;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.FilteredConnectPoint;
import org.onosproject.net.HostId;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.criteria.Criterion;
import org.onosproject.net.flow.criteria.IPCriterion;
import org.onosproject.net.intent.ConnectivityIntent;
import org.onosproject.net.intent.HostToHostIntent;
import org.onosproject.net.intent.MultiPointToSinglePointIntent;
import org.onosproject.net.intent.PointToPointIntent;
import org.onosproject.net.intent.SinglePointToMultiPointIntent;

/** What an intent does with the packets of one ingress port. */
final class Leg {
    final ConnectPoint ingress;
    final TrafficSelector selector;
    final List<ConnectPoint> egresses;
    /** Whether its ports have filters of their own, by which ONOS pushes, swaps or pops a tag. */
    final boolean filtered;

    private Leg(FilteredConnectPoint in, TrafficSelector selector, Collection<FilteredConnectPoint> out) {
        this.ingress = in.connectPoint();
        this.selector = selector;
        this.egresses = out.stream().map(FilteredConnectPoint::connectPoint).collect(toList());
        this.filtered = !in.trafficSelector().criteria().isEmpty()
                || out.stream()
                        .anyMatch(point -> !point.trafficSelector().criteria().isEmpty());
    }

    /** None for a kind of intent that we cannot read, and for hosts that are not known. */
    static List<Leg> of(ConnectivityIntent intent, Network network) {
        TrafficSelector selector = intent.selector();
        if (intent instanceof PointToPointIntent) {
            PointToPointIntent line = (PointToPointIntent) intent;
            return List.of(new Leg(line.filteredIngressPoint(), selector, List.of(line.filteredEgressPoint())));
        }
        if (intent instanceof SinglePointToMultiPointIntent) {
            SinglePointToMultiPointIntent tree = (SinglePointToMultiPointIntent) intent;
            return List.of(new Leg(tree.filteredIngressPoint(), selector, tree.filteredEgressPoints()));
        }
        if (intent instanceof MultiPointToSinglePointIntent) {
            MultiPointToSinglePointIntent funnel = (MultiPointToSinglePointIntent) intent;
            return funnel.filteredIngressPoints().stream()
                    .map(in -> new Leg(in, selector, List.of(funnel.filteredEgressPoint())))
                    .collect(toList());
        }
        if (intent instanceof HostToHostIntent) {
            Optional<Endpoint> one = find(((HostToHostIntent) intent).one(), network);
            Optional<Endpoint> two = find(((HostToHostIntent) intent).two(), network);
            if (one.isPresent() && two.isPresent()) {
                return List.of(between(one.get(), two.get(), selector), between(two.get(), one.get(), selector));
            }
        }
        return List.of();
    }

    private static Optional<Endpoint> find(HostId id, Network network) {
        return network.hosts().stream()
                .filter(host -> host.mac().equals(Optional.of(id.mac()))
                        && host.vlan() == Math.max(0, id.vlanId().toShort()))
                .findFirst();
    }

    /** As ONOS compiles it: the one selector in both directions, with the hosts' Ethernet addresses. */
    private static Leg between(Endpoint from, Endpoint to, TrafficSelector selector) {
        return new Leg(
                new FilteredConnectPoint(from.location()),
                DefaultTrafficSelector.builder(selector)
                        .matchEthSrc(from.mac().orElseThrow())
                        .matchEthDst(to.mac().orElseThrow())
                        .build(),
                List.of(new FilteredConnectPoint(to.location())));
    }

    /** False only if no packet can match both. */
    boolean mayOverlap(Leg other) {
        return ingress.equals(other.ingress)
                && selector.criteria().stream().allMatch(own -> mayAgree(own, other.selector.getCriterion(own.type())));
    }

    private static boolean mayAgree(Criterion a, Criterion b) {
        if (a instanceof IPCriterion && b != null) {
            return ((IPCriterion) a).ip().contains(((IPCriterion) b).ip())
                    || ((IPCriterion) b).ip().contains(((IPCriterion) a).ip());
        }
        return b == null || a.equals(b) || a.type().name().endsWith("MASKED");
    }
}
