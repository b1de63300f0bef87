package org.backstop.gui.view;

import static java.util.stream.Collectors.toCollection;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Lists;
import com.google.common.hash.Hashing;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.geo.Atlas;
import org.backstop.core.geo.Disc;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Lookup;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.Risk;

/** One snapshot of the network: its JSON, and the elements that a request names in it. */
public final class NetworkView {
    private final Network network;
    private final Optional<Atlas> atlas;
    private final ObjectNode json = Json.object();
    private final String version;

    public NetworkView(Network network) {
        this.network = network;
        this.atlas = Atlas.find(network);
        json.put("map", atlas.map(a -> a.isGeographic() ? "globe" : "grid").orElse("none"));
        ArrayNode switches = json.putArray("switches");
        network.switches().forEach(s -> describe(s, switches.addObject()));
        ArrayNode links = json.putArray("links");
        network.cables().forEach(cable -> describe(cable, links.addObject()));
        ArrayNode hosts = json.putArray("hosts");
        network.hosts().forEach(host -> hosts.add(Json.endpoint(host)));
        version = Hashing.murmur3_128().hashUnencodedChars(json.toString()).toString();
        json.put("version", version);
    }

    private void describe(Switch of, ObjectNode node) {
        node.put("id", of.id().toString()).put("name", of.name());
        atlas.ifPresent(a -> node.put("x", a.bounds().unwrappedX(a.position(of)))
                .put("y", a.position(of).y())
                .put("estimated", a.estimated().contains(of)));
    }

    private static void describe(Cable cable, ObjectNode node) {
        Arc arc = cable.arcs().get(0);
        node.put("key", cable.key())
                .put("name", cable.toString())
                .put("a", cable.a().id().toString())
                .put("b", cable.b().id().toString())
                .put("oneWay", cable.arcs().size() == 1)
                .put("metric", arc.metric())
                .put("latencyMs", arc.traits().latencyMs())
                .put(
                        "mbps",
                        Double.isFinite(arc.traits().mbps())
                                ? Double.valueOf(arc.traits().mbps())
                                : null);
    }

    public Network network() {
        return network;
    }

    public ObjectNode toJson() {
        return json.deepCopy();
    }

    /** Changes when {@link #toJson} does. */
    public String version() {
        return version;
    }

    /** The cable with that key, or the one between two switches written as {@code A - B} or {@code A/PORT - B/PORT}. */
    public Cable cable(String name) {
        List<Cable> found = new Lookup(network).cablesNamed(name);
        if (found.size() > 1) {
            throw new BadInputException(found.size() + " links are named " + Names.quote(name)
                    + "; name the ports, as in " + Names.quote(found.get(0).toString()));
        }
        return found.get(0);
    }

    /** What a request names: links, switches, risks, and a disc if the centre and the radius are not null. */
    public Target target(List<String> links, List<String> switches, List<Risk> risks, String centre, Double radius) {
        if ((centre == null) != (radius == null)) {
            throw new BadInputException("a region needs both 'centre' and 'radius'");
        }
        if (links.isEmpty() && switches.isEmpty() && risks.isEmpty() && centre == null) {
            throw new BadInputException("nothing is named; give a link, a switch, a risk, or a centre and a radius");
        }
        Set<Cable> cables = links.stream().map(this::cable).collect(toCollection(LinkedHashSet::new));
        Set<Switch> named =
                switches.stream().map(new Lookup(network)::switchNamed).collect(toCollection(LinkedHashSet::new));
        List<Failure> hits = new ArrayList<>(Lists.transform(risks, risk -> risk.in(network, unknown -> {})));
        if (centre != null) {
            Atlas map = atlas.orElseGet(() -> Atlas.of(network));
            hits.add(map.failure(Disc.of(map.locate(centre), radius)));
        }
        for (Failure hit : hits) {
            named.addAll(hit.switches());
            hit.cables().stream()
                    .filter(c -> !hit.contains(c.a()) && !hit.contains(c.b()))
                    .forEach(cables::add);
        }
        return new Target(network, cables, named);
    }
}
