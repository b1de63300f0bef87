package org.backstop.membership.follow;

import static java.util.stream.Collectors.toList;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.backstop.core.net.Network;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.Header;
import org.backstop.core.traffic.StreamSpec;
import org.onlab.packet.IpAddress;
import org.onosproject.net.ConnectPoint;

/** ONOS's multicast routes as groups. Routes that differ only in who made them are one stream. */
public final class RouteStreams {
    private final Network network;
    private final Map<String, Route> routes = new TreeMap<>();

    public RouteStreams(Network network) {
        this.network = network;
    }

    /**
     * Adds a route.
     *
     * @param source all zeros for any
     * @param ingress null if the route has none yet
     */
    public void add(IpAddress source, IpAddress group, ConnectPoint ingress, Collection<ConnectPoint> sinks) {
        String plain = (source.isZero() ? "any" : source) + "@" + group;
        Route first = routes.get(plain);
        String key = first == null || Objects.equals(first.ingress, ingress) ? plain : plain + "@" + ingress;
        Route route = routes.computeIfAbsent(key, same -> new Route(source, group, ingress));
        sinks.stream().filter(sink -> !sink.equals(ingress)).forEach(sink -> route.sinks.add(Followed.nameOf(sink)));
    }

    public List<Followed> followed() {
        return routes.entrySet().stream()
                .map(entry -> Followed.of("route " + entry.getKey(), () -> {
                    List<StreamSpec> specs = List.of(entry.getValue().spec("route:" + entry.getKey()));
                    Followed.bind(specs, network);
                    return specs;
                }))
                .collect(toList());
    }

    private static final class Route {
        final IpAddress source;
        final IpAddress group;
        final ConnectPoint ingress;
        final Set<String> sinks = new TreeSet<>();

        Route(IpAddress source, IpAddress group, ConnectPoint ingress) {
            this.source = source;
            this.group = group;
            this.ingress = ingress;
        }

        StreamSpec spec(String name) {
            if (ingress == null || sinks.isEmpty()) {
                throw new BadInputException("it has no " + (ingress == null ? "ingress" : "egress") + " port");
            }
            StreamSpec spec = StreamSpec.group(name, group.toString(), Followed.nameOf(ingress), List.copyOf(sinks));
            return source.isZero() ? spec : spec.with(Header.SOURCE_PREFIX, source.toString());
        }
    }
}
