package org.backstop.formats.read;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import org.backstop.core.net.LinkTraits;
import org.backstop.core.net.NetworkBuilder;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;

/**
 * Turns a file's edges into cables, on ports that do not depend on the order of the edges in the file. The one rule
 * that tells the two directions of a link from two parallel cables is here, for every format.
 */
final class Cabling {
    /** What a file says about an edge. */
    enum Kind {
        /** It is one direction of a link. */
        DIRECTED,
        /** Nothing: it may be a cable, or one direction in a file that lists both. */
        UNSAID,
        /** It is a cable, because the format builds one for each entry. */
        CABLE
    }

    private static final Comparator<LinkTraits> TRAITS = Comparator.comparingDouble(LinkTraits::metric)
            .thenComparingDouble(LinkTraits::latencyMs)
            .thenComparingDouble(LinkTraits::mbps);

    private final Map<String, Bundle> bundles = new TreeMap<>();
    private int selfLoops;

    void add(DeviceId from, DeviceId to, Kind kind, LinkTraits traits) {
        int order = from.toString().compareTo(to.toString());
        if (order == 0) {
            selfLoops++;
            return;
        }
        DeviceId low = order < 0 ? from : to;
        DeviceId high = order < 0 ? to : from;
        Bundle bundle = bundles.computeIfAbsent(low + " " + high, key -> new Bundle(low, high));
        if (kind == Kind.CABLE) {
            bundle.cables.add(traits);
        } else {
            Edges edges = kind == Kind.DIRECTED ? bundle.directed : bundle.unsaid;
            (order < 0 ? edges.up : edges.down).add(traits);
        }
    }

    void lay(NetworkBuilder builder, Consumer<String> assume) {
        int directed = sum(bundle -> bundle.directed.size());
        int paired = sum(bundle -> 2 * bundle.directed.pairs());
        int joined = sum(bundle -> Math.min(1, bundle.unsaid.size()));
        int mirrored = sum(bundle -> Math.min(1, bundle.unsaid.pairs()));
        // A majority decides, so that one forgotten line does not double every other link.
        boolean listsDirections = 2 * mirrored > joined;
        int parallel = 0;
        for (Bundle bundle : bundles.values()) {
            bundle.unsaid.moveTo(bundle.cables, listsDirections);
            // Drawing programs give every line an arrow. A network in which no link has a way back carries nothing.
            if (paired == 0) {
                bundle.directed.moveTo(bundle.cables, false);
            }
            parallel += bundle.lay(builder) - 1;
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
        if (listsDirections) {
            assume.accept((mirrored == joined ? "Every link is" : mirrored + " of " + joined + " links are")
                    + " listed in both directions, so opposite entries were read as one link, not as parallel cables.");
        }
        if (parallel > 0) {
            assume.accept("Further links between the same two switches were read as parallel cables: " + parallel
                    + (mirrored > 0 && !listsDirections
                            ? ". Opposite entries count too, since most links are listed one way only."
                            : "."));
        }
    }

    private int sum(ToIntFunction<Bundle> count) {
        return bundles.values().stream().mapToInt(count).sum();
    }

    /** Edges between two switches, by the way they point. */
    private static final class Edges {
        final List<LinkTraits> up = new ArrayList<>(0);
        final List<LinkTraits> down = new ArrayList<>(0);

        int size() {
            return up.size() + down.size();
        }

        int pairs() {
            return Math.min(up.size(), down.size());
        }

        void sort() {
            up.sort(TRAITS);
            down.sort(TRAITS);
        }

        void moveTo(List<LinkTraits> cables, boolean keepPairs) {
            sort();
            int kept = keepPairs ? pairs() : 0;
            for (List<LinkTraits> side : List.of(up, down)) {
                List<LinkTraits> rest = side.subList(kept, side.size());
                cables.addAll(rest);
                rest.clear();
            }
        }
    }

    /** All that joins two switches. */
    private static final class Bundle {
        final DeviceId low;
        final DeviceId high;
        final List<LinkTraits> cables = new ArrayList<>(0);
        final Edges directed = new Edges();
        final Edges unsaid = new Edges();

        Bundle(DeviceId low, DeviceId high) {
            this.low = low;
            this.high = high;
        }

        /** Returns the number of cables. */
        int lay(NetworkBuilder builder) {
            cables.sort(TRAITS);
            cables.forEach(traits -> builder.addCable(low, high, traits));
            return cables.size() + lay(builder, unsaid) + lay(builder, directed);
        }

        private int lay(NetworkBuilder builder, Edges edges) {
            edges.sort();
            int count = Math.max(edges.up.size(), edges.down.size());
            for (int i = 0; i < count; i++) {
                ConnectPoint a = builder.nextPort(low);
                ConnectPoint b = builder.nextPort(high);
                if (i < edges.up.size()) {
                    builder.putArc(a, b, edges.up.get(i));
                }
                if (i < edges.down.size()) {
                    builder.putArc(b, a, edges.down.get(i));
                }
            }
            return count;
        }
    }
}
