package org.backstop.cli;

import static java.util.stream.Collectors.joining;
import static org.backstop.core.shell.CoreServices.statusService;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Lists;
import java.util.List;
import java.util.Optional;
import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Arc;
import org.backstop.core.service.StreamStatus;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.core.text.Names;
import org.backstop.core.text.Table;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;
import org.backstop.core.traffic.TrafficCodec;

/** Shows one stream. */
@Service
@Command(
        scope = "onos",
        name = "backstop-stream",
        description = "Shows a stream: its state, and the route that its packets take now")
public class StreamCommand extends BackstopCommand {
    @Argument(name = "name", required = true, description = "The stream")
    @Completion(AnyStreamCompleter.class)
    String name;

    @Override
    protected void run() {
        List<StreamStatus> all = statusService().status().streams();
        StreamSpec spec = Traffic.of(Lists.transform(all, StreamStatus::spec)).named(name);
        StreamStatus status = all.stream()
                .filter(stream -> stream.spec().name().equals(name))
                .findFirst()
                .orElseThrow();
        Optional<Trace> trace = statusService().route(name);
        Optional<Trace> replies = spec.returnName().flatMap(statusService()::route);
        Table receivers = new Table("receiver", "copies", "delayMs", "path");
        trace.ifPresent(way -> describe(way, receivers));
        replies.ifPresent(way -> describe(way, receivers));
        trace.flatMap(way -> way.stream().twin())
                .flatMap(statusService()::route)
                .filter(way -> way.stream().isFromSecondPort())
                .ifPresent(way -> describe(way, receivers));
        if (outputJson()) {
            ObjectNode json = TrafficCodec.encode(spec)
                    .put("kind", spec.kind().toString())
                    .put("origin", spec.origin())
                    .put("state", status.state().name());
            status.reasons().forEach(json.putArray("reasons")::add);
            json.set("route", links(trace));
            if (spec.bothWays()) {
                json.set("returnRoute", links(replies));
            }
            json.set("deliveries", receivers.toJson());
            print("%s", json);
            return;
        }
        print(
                "%s%s from %s: %s%s%s",
                spec,
                spec.groupAddress().map(a -> " (" + a + ")").orElse(""),
                Names.printable(spec.source()),
                status.state(),
                spec.scheme().map(scheme -> ", " + Names.printable(scheme)).orElse(""),
                spec.isDeclared() ? "" : ", origin " + spec.origin());
        if (!Descriptions.match(spec).isEmpty()) {
            print("  %s", String.join(", ", Descriptions.match(spec)));
        }
        spec.twin().ifPresent(twin -> print("  its twin is %s", Names.quote(twin)));
        if (trace.filter(way -> !way.isSafe() && way.isSafe(2)).isPresent()) {
            print("  receivers get each packet twice, and must drop the second copy");
        }
        status.reasons().forEach(reason -> print("  %s", Names.printable(reason)));
        print(receivers, "It has no route yet.");
    }

    private static ArrayNode links(Optional<Trace> trace) {
        Table route = new Table("src", "dst");
        trace.ifPresent(way -> way.arcs().stream().distinct().forEach(arc -> route.add(arc.from(), arc.to())));
        return route.toJson();
    }

    private static void describe(Trace trace, Table receivers) {
        Stream stream = trace.stream();
        for (int r = 0; r < stream.receivers().size(); r++) {
            Optional<List<Arc>> path = trace.arrival(r).map(Trace.Hop::path);
            receivers.add(
                    stream.receivers().get(r),
                    trace.copies(r),
                    path.map(arcs -> arcs.stream()
                                    .mapToDouble(arc -> arc.traits().latencyMs())
                                    .sum())
                            .orElse(null),
                    path.map(arcs -> stream.source().attachment()
                                    + arcs.stream()
                                            .map(arc -> " > " + arc.dst())
                                            .collect(joining()))
                            .orElse(null));
        }
    }
}
