package org.backstop.formats.read;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.backstop.core.net.LinkTraits;
import org.backstop.core.net.Network;
import org.backstop.core.net.NetworkBuilder;
import org.backstop.core.net.Position;
import org.backstop.core.net.Switch;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.Traffic;
import org.onlab.packet.Ip4Address;
import org.onosproject.net.DeviceId;

/**
 * A graph as a reader finds it, before it is a network. Whatever is the same for every format is decided here: names,
 * positions, directions, port numbers, and what to tell the user.
 */
final class Draft {
    private final Map<String, String> names = new LinkedHashMap<>();
    private final List<Edge> edges = new ArrayList<>();
    private final List<Demand> demands = new ArrayList<>();
    private final List<Element> terminals = new ArrayList<>();
    private final Places places = new Places();
    private final LinkKeys linkKeys = new LinkKeys();
    private final DrawnHosts hosts = new DrawnHosts();
    private final List<String> assumptions = new ArrayList<>();
    private String rateUnit = Quantity.USUAL_RATE;

    /** The id of a file's n-th switch, counted from 1. */
    static DeviceId deviceId(int n) {
        return DeviceId.deviceId(String.format("of:%016x", n));
    }

    /** Sets the format's own units, such as {@code kbit/s} and {@code us}, before the first link or demand. */
    void units(String rate, String time) {
        rateUnit = rate;
        linkKeys.units(rate, time);
    }

    void assume(String sentence) {
        assumptions.add(sentence);
    }

    boolean has(String id) {
        return names.containsKey(id) || hosts.has(id);
    }

    /** Adds a switch, whose name and position are among the element's children. */
    void node(String id, Element node) {
        String name = Names.printable(node.textOf("label", "name").orElse(id)).strip();
        Limits.check(Math.max(id.length(), name.length()), Limits.NAME_LENGTH, "characters in a name");
        if (names.putIfAbsent(id, name.isEmpty() ? id : name) != null) {
            throw node.mistake("two switches have the id " + Names.quote(id) + "; give each its own");
        }
        Limits.check(names.size(), Limits.SWITCHES, "switches");
        places.read(id, node);
    }

    /** Adds a host, which links name as they name a switch. A file that has none gets one on each switch. */
    void host(String name, Element values) {
        if (names.containsKey(name)) {
            throw values.mistake("a switch and a host are both named " + Names.quote(name) + "; rename one");
        }
        hosts.add(name, values);
    }

    /** Adds a link, whose traits are among the element's children. Its switches may come later. */
    void edge(String from, String to, boolean directed, Element link) {
        add(from, to, directed ? Cabling.Kind.DIRECTED : Cabling.Kind.UNSAID, link);
    }

    /** The same, in a format that builds a cable for each entry. */
    void cable(String from, String to, Element link) {
        add(from, to, Cabling.Kind.CABLE, link);
    }

    private void add(String from, String to, Cabling.Kind kind, Element link) {
        Limits.check(edges.size() + 1, Limits.LINKS, "links");
        edges.add(new Edge(from, to, kind, linkKeys.traits(link), link));
    }

    /** Adds a demand, whose rate is the text of the element. */
    void demand(String from, String to, Element rate) {
        Limits.check(demands.size() + 1, Limits.STREAMS, "demands");
        demands.add(new Demand(from, to, rate));
    }

    /** Adds a terminal of a Steiner tree instance, whose id is the element's text. */
    void terminal(Element id) {
        terminals.add(id);
    }

    NetworkFile finish(String format) {
        if (names.isEmpty()) {
            throw new BadInputException("read as " + format + ", it has no switches");
        }
        NetworkBuilder builder = Network.builder();
        Map<String, Position> positions = places.positions(this::assume);
        Map<String, DeviceId> ids = new HashMap<>();
        names.keySet().forEach(id -> ids.put(id, deviceId(ids.size() + 1)));
        linkKeys.report(this::assume);
        Cabling cabling = new Cabling();
        for (Edge edge : edges) {
            if (!hosts.has(edge.from) && !hosts.has(edge.to)) {
                cabling.add(
                        known(ids, edge.from, edge.source), known(ids, edge.to, edge.source), edge.kind, edge.traits);
            } else if (!hosts.has(edge.to)) {
                hosts.attach(edge.from, known(ids, edge.to, edge.source));
            } else if (!hosts.has(edge.from)) {
                hosts.attach(edge.to, known(ids, edge.from, edge.source));
            }
        }
        names.forEach((id, name) -> {
            if (hosts.anyAttached()) {
                builder.putSwitch(ids.get(id), name, positions.get(id), true);
            } else {
                builder.addSwitchWithHost(name, positions.get(id));
            }
        });
        Map<String, Ip4Address> hostAddresses = hosts.place(builder, this::assume);
        cabling.lay(builder, this::assume);
        Network network = builder.build();
        List<Switch> ends = terminals.stream()
                .map(id -> network.findSwitch(known(ids, id.text(), id)).orElseThrow())
                .distinct()
                .collect(toList());
        Traffic traffic = traffic(network, ids);
        return new NetworkFile(format, network, traffic, ends, hostAddresses, assumptions);
    }

    private DeviceId known(Map<String, DeviceId> ids, String id, Element user) {
        if (!ids.containsKey(id)) {
            throw user.mistake("no switch has the id " + Names.quote(id) + Names.suggest(id, names.keySet()));
        }
        return ids.get(id);
    }

    private Traffic traffic(Network network, Map<String, DeviceId> ids) {
        Demands sums = new Demands(rateUnit);
        Function<DeviceId, String> end =
                Demands.ends(network).compose(id -> network.findSwitch(id).orElseThrow());
        for (Demand demand : demands) {
            sums.add(
                    end.apply(known(ids, demand.from, demand.rate)),
                    end.apply(known(ids, demand.to, demand.rate)),
                    demand.rate);
        }
        return sums.finish(this::assume);
    }

    private static final class Edge {
        final String from;
        final String to;
        final Cabling.Kind kind;
        final LinkTraits traits;
        final Element source;

        Edge(String from, String to, Cabling.Kind kind, LinkTraits traits, Element source) {
            this.from = from;
            this.to = to;
            this.kind = kind;
            this.traits = traits;
            this.source = source;
        }
    }

    private static final class Demand {
        final String from;
        final String to;
        final Element rate;

        Demand(String from, String to, Element rate) {
            this.from = from;
            this.to = to;
            this.rate = rate;
        }
    }
}
