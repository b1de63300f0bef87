package org.backstop.recovery;

import com.google.common.base.Splitter;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.backstop.core.net.Cable;
import org.backstop.core.net.LinkTraits;
import org.backstop.core.net.Network;
import org.backstop.core.net.NetworkBuilder;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.settings.Settings;
import org.backstop.core.testing.Networks;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;

/** Shorthands for this module's tests. */
public final class Fixtures {
    static final RecoveryScheme SCHEME = new RecoveryScheme();

    static final List<String> COMBINATIONS = List.of(
            "forwarding=merger installation=proactive",
            "forwarding=merger installation=reactive",
            "forwarding=basic installation=proactive",
            "forwarding=basic installation=reactive");

    private Fixtures() {}

    /** From text such as {@code "alpha=2 trees=bunches"}. */
    static Settings settings(String text) {
        Settings settings = SCHEME.defaults();
        for (Map.Entry<String, String> pair : Splitter.on(' ')
                .omitEmptyStrings()
                .withKeyValueSeparator('=')
                .split(text)
                .entrySet()) {
            settings = settings.with(pair.getKey(), pair.getValue());
        }
        return settings;
    }

    public static Deployment deploy(Network network, List<Stream> streams, String settings) {
        return Deployment.of(SCHEME, new Problem(network, streams, settings(settings)));
    }

    public static List<Stream> groups(Network network, int count, long seed) {
        return Networks.randomStreams(network, StreamKind.GROUP, count, seed);
    }

    /** A group named g. */
    public static StreamSpec group(String source, String... receivers) {
        return StreamSpec.group("g", "239.1.0.1", source, List.of(receivers));
    }

    public static RecoveryPlan plan(Deployment deployment) {
        return (RecoveryPlan) deployment.plan();
    }

    /** The network with other traits, the same in both directions of a cable. */
    public static Network withTraits(Network network, Function<Cable, LinkTraits> traits) {
        NetworkBuilder builder = network.toBuilder();
        for (Cable cable : network.cables()) {
            LinkTraits chosen = traits.apply(cable);
            cable.arcs().forEach(arc -> builder.putArc(arc.from(), arc.to(), chosen));
        }
        return builder.build();
    }
}
