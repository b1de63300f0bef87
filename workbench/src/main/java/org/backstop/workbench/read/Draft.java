package org.backstop.workbench.read;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.backstop.core.net.LinkTraits;
import org.backstop.core.net.Network;
import org.backstop.core.net.NetworkBuilder;
import org.backstop.core.net.Position;
import org.backstop.core.net.Switch;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;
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
    private final List<String> assumptions = new ArrayList<>();

    void assume(String sentence) {
        assumptions.add(sentence);
    }

    boolean has(String id) {
        return names.containsKey(id);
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

    /** Adds a link, whose traits are among the element's children. Its switches may come later. */
    void edge(String from, String to, boolean directed, Element link) {
        Limits.check(edges.size() + 1, Limits.LINKS, "links");
        edges.add(new Edge(from, to, directed, linkKeys.traits(link), link));
    }

    /** Adds a demand of so many Mbit/s. */
    void demand(String from, String to, Element mbps) {
        Limits.check(demands.size() + 1, Limits.STREAMS, "demands");
        demands.add(new Demand(from, to, mbps));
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
        names.forEach((id, name) -> ids.put(id, builder.addSwitchWithHost(name, positions.get(id))));
        linkKeys.report(this::assume);
        Cabling cabling = new Cabling();
        for (Edge edge : edges) {
            cabling.add(
                    known(ids, edge.from, edge.source), known(ids, edge.to, edge.source), edge.directed, edge.traits);
        }
        cabling.lay(builder, this::assume);
        Network network = builder.build();
        List<Switch> ends = terminals.stream()
                .map(id -> network.findSwitch(known(ids, id.text(), id)).orElseThrow())
                .distinct()
                .collect(toList());
        Traffic traffic = traffic(ids);
        return new NetworkFile(format, network, traffic, ends, assumptions);
    }

    private DeviceId known(Map<String, DeviceId> ids, String id, Element user) {
        if (!ids.containsKey(id)) {
            throw user.mistake("no switch has the id " + Names.quote(id) + Names.suggest(id, names.keySet()));
        }
        return ids.get(id);
    }

    /** Demands between the same switches would match the same packets, so they are added up. */
    private Traffic traffic(Map<String, DeviceId> ids) {
        Map<List<String>, Double> sums = new LinkedHashMap<>();
        for (Demand demand : demands) {
            double mbps = Quantity.RATE.of(demand.mbps);
            if (mbps < 0) {
                throw demand.mbps.mistake("a demand cannot be negative");
            }
            if (!known(ids, demand.from, demand.mbps).equals(known(ids, demand.to, demand.mbps)) && mbps > 0) {
                sums.merge(List.of(demand.from, demand.to), mbps, Double::sum);
            }
        }
        if (!demands.isEmpty()) {
            assume("Demands were read as Mbit/s in one direction"
                    + (sums.size() < demands.size()
                            ? "; those of one pair were added up, and empty or local ones left out."
                            : "."));
        }
        Map<String, Long> uses = names.values().stream().collect(groupingBy(Names::fold, Collectors.counting()));
        // Only a plain name is sure to be taken for a switch's, and to keep the streams' names apart.
        UnaryOperator<String> end =
                id -> uses.get(Names.fold(names.get(id))) == 1 && names.get(id).matches("[^:>]{1,90}")
                        ? names.get(id)
                        : ids.get(id).toString();
        List<StreamSpec> specs = new ArrayList<>();
        sums.forEach((pair, mbps) -> {
            String from = end.apply(pair.get(0));
            String to = end.apply(pair.get(1));
            specs.add(StreamSpec.demand(from + ">" + to, from, to).withMbps(mbps));
        });
        return Traffic.of(specs);
    }

    private static final class Edge {
        final String from;
        final String to;
        final boolean directed;
        final LinkTraits traits;
        final Element source;

        Edge(String from, String to, boolean directed, LinkTraits traits, Element source) {
            this.from = from;
            this.to = to;
            this.directed = directed;
            this.traits = traits;
            this.source = source;
        }
    }

    private static final class Demand {
        final String from;
        final String to;
        final Element mbps;

        Demand(String from, String to, Element mbps) {
            this.from = from;
            this.to = to;
            this.mbps = mbps;
        }
    }
}
