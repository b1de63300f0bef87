package org.backstop.formats.export;

import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.fabric.Field;
import org.backstop.core.fabric.Marks;
import org.backstop.core.fabric.Packet;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.program.Layout;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.traffic.Stream;

/** What the verifier says real switches will do with an export, so that real packets can check the verifier. */
public final class Expectations {
    private Expectations() {}

    /** No failure, each single failure, and a seeded sample of pairs of links: all pairs, if there are no more. */
    public static List<Failure> scenarios(Network network, int linkPairs, long seed) {
        return ImmutableList.copyOf(Iterables.concat(
                List.of(Failure.NONE), Failure.singles(network), Failure.cableSets(network, 2, linkPairs, seed)));
    }

    /**
     * For each failure, the clean copies that each receiver gets of each stream (of a small packet, of a full-size one
     * with TTL 1, and of a datagram in fragments), from switches that remember nothing and have no controller. Links
     * are indexes into those of {@code network.json}.
     */
    public static ObjectNode of(Deployment deployment, List<Failure> failures, NetworkJson names) {
        Network network = deployment.problem().network();
        Layout layout = deployment.layout();
        Fabric healthy = Fabric.of(network, deployment.program());
        ObjectNode root = JsonNodeFactory.instance.objectNode();
        ArrayNode scenarios = root.putArray("scenarios");
        for (Failure failure : failures) {
            ObjectNode scenario = scenarios.addObject().put("name", failure.toString());
            ArrayNode links = scenario.putArray("links");
            ArrayNode switches = scenario.putArray("switches");
            failure.switches().forEach(failed -> switches.add(NetworkJson.id(failed)));
            if (failure.switches().isEmpty()) {
                failure.cables().forEach(cable -> links.add(network.cables().indexOf(cable)));
            }
            Fabric fabric = healthy.under(failure);
            for (Stream stream : deployment.problem().streams()) {
                Packet packet = Packet.of(stream);
                int room = layout.linkMtu() - layout.hostMtu();
                put(scenario.with("copies"), names, fabric, stream, List.of(packet), Integer.MAX_VALUE);
                put(scenario.with("fullSize"), names, fabric, stream, List.of(packet.with(Field.IP_TTL, 1)), room);
                if (stream.ownsFragments() && !packet.fragments().isEmpty()) {
                    put(scenario.with("fragments"), names, fabric, stream, packet.fragments(), room);
                }
            }
        }
        return root;
    }

    /** A datagram arrives as often as the rarest of its packets, each of which may grow by that many bytes. */
    private static void put(
            ObjectNode byStream, NetworkJson names, Fabric fabric, Stream stream, List<Packet> packets, int room) {
        List<Trace> traces = packets.stream()
                .map(packet -> fabric.send(stream, packet, new Marks()))
                .collect(toList());
        ObjectNode byHost = byStream.putObject(stream.name());
        IntStream.range(0, stream.receivers().size()).forEach(r -> traces.stream()
                .map(trace -> trace.arrival(r)
                                .filter(hop -> hop.arc() == null || hop.addedBytes() <= room)
                                .isPresent()
                        ? trace.copies(r)
                        : 0)
                .min(Comparator.naturalOrder())
                .filter(copies -> copies > 0)
                .ifPresent(copies -> byHost.put(names.id(stream.receivers().get(r)), copies)));
    }
}
