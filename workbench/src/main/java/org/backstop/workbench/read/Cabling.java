package org.backstop.workbench.read;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.backstop.core.net.LinkTraits;
import org.backstop.core.net.NetworkBuilder;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;

/** Turns a file's edges into cables, on ports that do not depend on the order of the edges in the file. */
final class Cabling {
    private static final Comparator<LinkTraits> TRAITS = Comparator.comparingDouble(LinkTraits::metric)
            .thenComparingDouble(LinkTraits::latencyMs)
            .thenComparingDouble(LinkTraits::mbps);

    private final Map<String, Bundle> bundles = new TreeMap<>();
    private int selfLoops;

    void add(DeviceId from, DeviceId to, boolean directed, LinkTraits traits) {
        int order = from.toString().compareTo(to.toString());
        if (order == 0) {
            selfLoops++;
            return;
        }
        DeviceId low = order < 0 ? from : to;
        DeviceId high = order < 0 ? to : from;
        Bundle bundle = bundles.computeIfAbsent(low + " " + high, key -> new Bundle(low, high));
        (!directed ? bundle.both : order < 0 ? bundle.up : bundle.down).add(traits);
    }

    void lay(NetworkBuilder builder, Consumer<String> assume) {
        int directed = bundles.values().stream()
                .mapToInt(b -> b.up.size() + b.down.size())
                .sum();
        int paired = bundles.values().stream()
                .mapToInt(b -> 2 * Math.min(b.up.size(), b.down.size()))
                .sum();
        for (Bundle bundle : bundles.values()) {
            // Drawing programs give every line an arrow. A network in which no link has a way back carries nothing.
            if (paired == 0) {
                bundle.forgetDirections();
            }
            bundle.lay(builder);
        }
        if (selfLoops > 0) {
            assume.accept("Self-loops were left out: " + selfLoops + ".");
        }
        if (paired > 0) {
            assume.accept("Opposite edges were read as the two directions of one link"
                    + (directed > paired ? "; one-way links remain: " + (directed - paired) + "." : "."));
        } else if (directed > 0) {
            assume.accept("The edges are directed but none has an opposite, so each was read as a two-way link.");
        }
    }

    /** The edges between two switches. */
    private static final class Bundle {
        final DeviceId low;
        final DeviceId high;
        final List<LinkTraits> both = new ArrayList<>();
        final List<LinkTraits> up = new ArrayList<>();
        final List<LinkTraits> down = new ArrayList<>();

        Bundle(DeviceId low, DeviceId high) {
            this.low = low;
            this.high = high;
        }

        void forgetDirections() {
            both.addAll(up);
            both.addAll(down);
            up.clear();
            down.clear();
        }

        void lay(NetworkBuilder builder) {
            List.of(both, up, down).forEach(list -> list.sort(TRAITS));
            both.forEach(traits -> builder.addCable(low, high, traits));
            for (int i = 0; i < Math.max(up.size(), down.size()); i++) {
                ConnectPoint a = builder.nextPort(low);
                ConnectPoint b = builder.nextPort(high);
                if (i < up.size()) {
                    builder.putArc(a, b, up.get(i));
                }
                if (i < down.size()) {
                    builder.putArc(b, a, down.get(i));
                }
            }
        }
    }
}
