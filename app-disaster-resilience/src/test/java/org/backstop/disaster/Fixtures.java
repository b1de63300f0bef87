package org.backstop.disaster;

import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.net.LinkTraits;
import org.backstop.core.net.Network;
import org.backstop.core.net.NetworkBuilder;
import org.backstop.core.net.Position;
import org.backstop.core.net.Switch;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.settings.Settings;
import org.backstop.core.traffic.Resolution;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.Workloads;
import org.onosproject.net.DeviceId;

/** Maps and deployments for the tests. */
public final class Fixtures {
    /** The distance between neighbours in a {@link #mesh}. */
    public static final int SPACING = 100;

    private Fixtures() {}

    /** A planar square mesh with switches named "x:y", from which some links are missing and some doubled. */
    public static Network mesh(int side, double missing, long seed, boolean positions) {
        Random random = new Random(seed);
        NetworkBuilder builder = Network.builder();
        List<DeviceId> ids = new ArrayList<>();
        for (int i = 0; i < side * side; i++) {
            int x = i % side;
            int y = i / side;
            ids.add(builder.addSwitchWithHost(x + ":" + y, positions ? Position.grid(x * SPACING, y * SPACING) : null));
            for (int other : new int[] {x > 0 ? i - 1 : i, y > 0 ? i - side : i}) {
                int copies = random.nextDouble() < missing ? 0 : random.nextDouble() < missing / 2 ? 2 : 1;
                for (int copy = 0; copy < copies; copy++) {
                    builder.addCable(ids.get(i), ids.get(other), LinkTraits.DEFAULT);
                }
            }
        }
        return builder.build();
    }

    public static List<Stream> allPairs(Network network) {
        return Resolution.of(Workloads.allPairs(network, StreamKind.DEMAND), network)
                .orThrow();
    }

    /** Settings are written as key=value. */
    public static Deployment deploy(Network network, List<Stream> streams, String... settings) {
        DisasterScheme scheme = new DisasterScheme();
        Settings values = scheme.defaults();
        for (String setting : settings) {
            List<String> parts = Splitter.on('=').splitToList(setting);
            values = values.with(parts.get(0), parts.get(1));
        }
        return Deployment.of(scheme, new Problem(network, streams, values));
    }

    /** The most streams that pass one switch. */
    public static int maximalLoad(Fabric fabric, List<Stream> streams) {
        Map<Switch, Integer> load = new HashMap<>();
        streams.forEach(stream -> fabric.send(stream).arrival(0).ifPresent(hop -> hop.path()
                .forEach(arc -> load.merge(arc.dst(), 1, Integer::sum))));
        return load.values().stream().max(Comparator.naturalOrder()).orElse(0);
    }
}
