package org.backstop.workbench.export;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Iterables;
import java.util.List;
import java.util.stream.IntStream;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.program.Program;
import org.backstop.core.traffic.Stream;

/** What the verifier says real switches will do with an export, so that real packets can check the verifier. */
public final class Expectations {
    private Expectations() {}

    /**
     * For no failure and each single failure, the clean copies that each receiver gets of one packet of each stream,
     * from switches that remember nothing and have no controller. Links are indexes into those of {@code network.json}.
     */
    public static ObjectNode of(Network network, List<Stream> streams, Program program, NetworkJson names) {
        Fabric healthy = Fabric.of(network, program);
        ObjectNode root = JsonNodeFactory.instance.objectNode();
        ArrayNode scenarios = root.putArray("scenarios");
        for (Failure failure : Iterables.concat(List.of(Failure.NONE), Failure.singles(network))) {
            ObjectNode scenario = scenarios.addObject().put("name", failure.toString());
            ArrayNode links = scenario.putArray("links");
            ArrayNode switches = scenario.putArray("switches");
            failure.switches().forEach(failed -> switches.add(NetworkJson.id(failed)));
            if (failure.switches().isEmpty()) {
                failure.cables().forEach(cable -> links.add(network.cables().indexOf(cable)));
            }
            ObjectNode copies = scenario.putObject("copies");
            Fabric fabric = healthy.under(failure);
            for (Stream stream : streams) {
                Trace trace = fabric.send(stream);
                ObjectNode byHost = copies.putObject(stream.name());
                IntStream.range(0, stream.receivers().size())
                        .filter(r -> trace.copies(r) > 0)
                        .forEach(r -> byHost.put(names.id(stream.receivers().get(r)), trace.copies(r)));
            }
        }
        return root;
    }
}
