package org.backstop.frr.plan;

import static com.google.common.base.Preconditions.checkNotNull;
import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.Lists;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Network;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;

/** A detour for every arc and a protection tree for every switch. It knows of no stream. */
public final class Protection {
    private final Network network;
    private final Variant variant;
    private final List<ProtectionTree> trees;
    private final Map<Arc, Detour> detours = new LinkedHashMap<>();

    private Protection(Network network, Variant variant, Optional<Protection> before) {
        this.network = network;
        this.variant = variant;
        this.trees = network.switches().stream()
                .map(at -> before.map(old -> old.tree(at))
                        .filter(tree -> tree.neighbours().equals(network.neighbours(at))
                                && tree.cables().stream().allMatch(this::stands))
                        .orElseGet(() -> ProtectionTree.of(network, at, variant)))
                .collect(toImmutableList());
        boolean oneWay = hasOneWayLinks();
        for (Switch end : network.switches()) {
            Function<Arc, List<Arc>> around = variant.detours() == Variant.Detours.COLORED_TREES
                    ? ColoredTrees.rootedAt(network, end)::around
                    : arc -> shortest(arc, other -> other.reverse().isPresent());
            for (Arc arc : network.arcsInto(end)) {
                List<Arc> path = before.map(old -> old.detour(arc).arcs())
                        .filter(old -> old.stream().map(Arc::cable).allMatch(this::stands))
                        .orElseGet(() -> around.apply(arc));
                // One-way links come last: beyond one, a flood may find no way back to the other neighbours.
                if (path.isEmpty() && oneWay) {
                    path = shortest(arc, other -> true);
                }
                detours.put(arc, new Detour(arc, path, tree(end)));
            }
        }
    }

    /** Takes O(m² log n), and the time of the exact searches. */
    public static Protection of(Network network, Variant variant) {
        return new Protection(network, variant, Optional.empty());
    }

    /** For a network that has only lost links: it keeps the detours and trees that still stand. */
    Protection mended(Network left, Variant wanted) {
        return new Protection(left, wanted, Optional.of(this).filter(old -> variant.equals(wanted)));
    }

    private boolean stands(Cable cable) {
        return network.findCable(cable.key()).isPresent();
    }

    private List<Arc> shortest(Arc failed, Predicate<Arc> usable) {
        ShortestPaths paths = ShortestPaths.from(
                network,
                failed.src(),
                arc -> arc.index() != failed.index() && usable.test(arc) ? arc.metric() : Double.POSITIVE_INFINITY);
        return paths.reaches(failed.dst()) ? paths.path(failed.dst()) : List.of();
    }

    /** Whether planning again would give the same, down to the names that explanations use. */
    boolean holdsFor(Network other, Variant wanted) {
        return variant.equals(wanted)
                && network.sameTopology(other)
                && Lists.transform(network.switches(), Switch::name)
                        .equals(Lists.transform(other.switches(), Switch::name));
    }

    boolean hasOneWayLinks() {
        return network.arcs().size() < 2 * network.cables().size();
    }

    public Network network() {
        return network;
    }

    public Detour detour(Arc arc) {
        return checkNotNull(detours.get(arc), "%s is not in the network", arc);
    }

    public Collection<Detour> detours() {
        return Collections.unmodifiableCollection(detours.values());
    }

    public ProtectionTree tree(Switch protects) {
        return trees.get(protects.index());
    }

    /** In the order of the switches. */
    public List<ProtectionTree> trees() {
        return trees;
    }

    /** The sum over all protection trees. */
    public int treeLinks() {
        return trees.stream().mapToInt(tree -> tree.cables().size()).sum();
    }
}
