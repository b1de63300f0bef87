package org.backstop.detour;

import static java.util.stream.Collectors.joining;
import static org.junit.Assert.assertTrue;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import java.util.List;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.fabric.Marks;
import org.backstop.core.fabric.Packet;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Plan;
import org.backstop.core.scheme.Problem;
import org.backstop.core.settings.Settings;
import org.backstop.core.testing.Networks;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.detour.plan.DetourPlan;

/** Small problems in few words. */
public final class Fixture {
    /** The scheme is stateless, and successive deployments must share it. */
    public static final DetourScheme SCHEME = new DetourScheme();

    private Fixture() {}

    /** The defaults with some settings, each written as name=value. */
    public static Settings settings(String... changes) {
        Settings settings = SCHEME.defaults();
        for (String change : changes) {
            List<String> parts = Splitter.on('=').splitToList(change);
            settings = settings.with(parts.get(0), parts.get(1));
        }
        return settings;
    }

    /** A demand on a path of switches with one-letter names, such as "abc". */
    public static StreamSpec along(String name, String path, double mbps) {
        List<String> switches = Splitter.fixedLength(1).splitToList(path);
        return StreamSpec.demand(name, switches.get(0), Iterables.getLast(switches))
                .withPath(switches)
                .withMbps(mbps)
                .withUdpPort(1000 + Math.floorMod(name.hashCode(), 1000));
    }

    public static Problem problem(Network network, Settings settings, StreamSpec... specs) {
        return new Problem(network, Networks.streams(network, specs), settings);
    }

    public static Deployment deploy(Network network, Settings settings, StreamSpec... specs) {
        return Deployment.of(SCHEME, problem(network, settings, specs));
    }

    public static DetourPlan plan(Deployment deployment) {
        return (DetourPlan) deployment.plan();
    }

    public static Failure cut(Network network, String from, String to) {
        return Failure.of(Networks.arc(network, from, to).cable());
    }

    /** The switches that a packet visits, as one word; it must arrive, once and clean. */
    public static String way(Fabric fabric, Stream stream, Marks marks) {
        Trace trace = fabric.send(stream, Packet.of(stream), marks);
        assertTrue(trace.toString(), trace.isPerfect());
        return trace.hops().stream().map(hop -> hop.at().name()).collect(joining());
    }

    public static double figure(Plan plan, String key) {
        return ((Number) plan.summary().get(key)).doubleValue();
    }
}
