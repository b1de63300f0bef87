package org.backstop.gui.rest;

import static java.util.stream.Collectors.toList;
import static org.easymock.EasyMock.anyObject;
import static org.easymock.EasyMock.anyString;
import static org.easymock.EasyMock.expect;
import static org.easymock.EasyMock.expectLastCall;
import static org.easymock.EasyMock.getCurrentArgument;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.program.Program;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Overloads;
import org.backstop.core.scheme.Problem;
import org.backstop.core.service.BackstopService;
import org.backstop.core.service.Event;
import org.backstop.core.service.LinkHealth;
import org.backstop.core.service.SchemeStatus;
import org.backstop.core.service.Status;
import org.backstop.core.service.StreamStatus;
import org.backstop.core.text.Table;
import org.backstop.core.traffic.Resolution;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;
import org.easymock.EasyMock;

/** Core without ONOS: real traffic, plans and verifier, installed at once. */
final class FakeCore {
    final Map<String, Supplier<Table>> published = new TreeMap<>();
    final BackstopService service = EasyMock.niceMock(BackstopService.class);
    final Rerouting scheme = new Rerouting();
    Network network;
    Traffic traffic = Traffic.EMPTY;
    Failure down = Failure.NONE;

    private final List<Event> events = new ArrayList<>();
    private Consumer<Event> listener;

    FakeCore(Network initial) {
        network = initial;
        expect(service.network()).andStubAnswer(() -> network);
        expect(service.traffic()).andStubAnswer(() -> traffic);
        expect(service.failure()).andStubAnswer(() -> down);
        expect(service.status()).andStubAnswer(this::status);
        expect(service.schemes()).andStubReturn(List.of(scheme));
        expect(service.published()).andStubReturn(published);
        expect(service.events()).andStubReturn(events);
        expect(service.deployment(anyString())).andStubAnswer(() -> Optional.of(deployment()));
        expect(service.deployments()).andStubAnswer(() -> List.of(deployment()));
        expect(service.overloads()).andStubAnswer(() -> Overloads.of(List.of(deployment())));
        expect(service.notInstalled(anyString())).andStubReturn(Program.EMPTY);
        expect(service.program(anyString())).andStubAnswer(() -> deployment().program());
        expect(service.route(anyString())).andStubAnswer(() -> route(getCurrentArgument(0)));
        expect(service.add(anyObject())).andStubAnswer(() -> add(getCurrentArgument(0)));
        service.remove(anyObject());
        expectLastCall().andStubAnswer(() -> traffic = traffic.without(getCurrentArgument(0)));
        service.edit(anyObject());
        expectLastCall().andStubAnswer(() -> edit(getCurrentArgument(0)));
        service.addListener(anyObject());
        expectLastCall().andStubAnswer(() -> listener = getCurrentArgument(0));
        EasyMock.replay(service);
    }

    StreamSpec add(StreamSpec spec) {
        return edit(old -> old.with(spec.withScheme(scheme.name()))).named(spec.name());
    }

    private Traffic edit(UnaryOperator<Traffic> change) {
        Traffic proposed = change.apply(traffic);
        Resolution.of(proposed, network).orThrow();
        traffic = proposed;
        return traffic;
    }

    void log(Event event) {
        events.add(event);
        listener.accept(event);
    }

    Deployment deployment() {
        return Deployment.of(
                scheme, new Problem(network, Resolution.of(traffic, network).orThrow(), scheme.defaults()));
    }

    private Optional<Trace> route(String name) {
        Deployment deployment = deployment();
        Fabric fabric = Fabric.of(network, deployment.program().with(deployment.react(down)))
                .under(down);
        return deployment.problem().streams().stream()
                .filter(s -> s.name().equals(name))
                .findFirst()
                .map(fabric::send);
    }

    private Status status() {
        int rules = deployment().program().ruleCount();
        return new Status(
                "node",
                true,
                network,
                List.of(new SchemeStatus(scheme.name(), SchemeStatus.State.ACTIVE, "", rules, 0, List.of())),
                Lists.transform(traffic.specs(), s -> new StreamStatus(s, StreamStatus.State.PROTECTED, List.of())),
                down.cables().stream()
                        .map(c -> new LinkHealth(c, LinkHealth.State.DOWN, "cut"))
                        .collect(toList()),
                List.of());
    }
}
