package org.backstop.frr.plan;

import static com.google.common.base.Preconditions.checkNotNull;
import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Network;
import org.backstop.core.net.Risks;
import org.backstop.core.net.Switch;
import org.backstop.core.text.BadInputException;

/** A detour for every arc and a protection tree for every switch. It knows of no stream. */
public final class Protection {
    private final Network network;
    private final Risks risks;
    private final Variant variant;
    private final List<ProtectionTree> trees;
    private final Map<Arc, Detour> detours = new LinkedHashMap<>();
    private final Set<Switch> cutOffWithOthers = new HashSet<>();
    private final int toleratedLinks;
    private final List<String> notes = new ArrayList<>(0);

    private Protection(Network network, Risks risks, Variant variant, Optional<Protection> before) {
        this.network = network;
        this.risks = risks;
        this.variant = variant;
        this.trees = network.switches().stream()
                .map(at -> before.map(old -> old.tree(at))
                        .filter(tree -> tree.neighbours().equals(network.neighbours(at))
                                && tree.cables().stream().allMatch(this::stands))
                        .orElseGet(() -> ProtectionTree.of(network, at, variant)))
                .collect(toImmutableList());
        int links = variant.toleratedLinks();
        for (Optional<String> excess = planDetours(links, before);
                excess.isPresent();
                excess = planDetours(--links, before)) {
            String need = "tolerate=" + links + " needs " + excess.get();
            // Detours grow when links fail, and that must not keep the next plan out of the switches.
            if (network.cables().size() == network.whole().cables().size()) {
                throw new BadInputException(need + "; lower tolerate, or raise ruleBudget");
            }
            notes.add("fewer link failures are tolerated while links are down: " + need);
        }
        this.toleratedLinks = links;
        for (Detour detour : detours.values()) {
            detour.offers().stream()
                    .map(offer -> offer.flood().cutOff())
                    .filter(lost -> lost.size() > 1)
                    .forEach(cutOffWithOthers::addAll);
        }
    }

    /** Takes O(m² log n) for one link, times a detour's length for each further one, and the exact searches' time. */
    public static Protection of(Network network, Variant variant) {
        return of(network, Risks.NONE, variant);
    }

    /** The same, also against each of the risks. */
    public static Protection of(Network network, Risks risks, Variant variant) {
        return new Protection(network, risks, variant, Optional.empty());
    }

    /** For a network that has only lost links: it keeps the detours and trees that still stand. */
    Protection mended(Network left, Risks risksLeft, Variant wanted) {
        return new Protection(
                left,
                risksLeft,
                wanted,
                Optional.of(this)
                        .filter(old -> variant.equals(wanted) && risks.in(left).equals(risksLeft)));
    }

    /** Says what they would need, if they do not fit. The tunnels for one link always do. */
    private Optional<String> planDetours(int links, Optional<Protection> before) {
        RuleCount count = new RuleCount();
        for (Switch end : network.switches()) {
            Function<Arc, List<Arc>> preferred = variant.detours() == Variant.Detours.COLORED_TREES
                    ? ColoredTrees.rootedAt(network, end)::around
                    : arc -> List.of();
            for (Arc arc : network.arcsInto(end)) {
                List<Arc> path = before.map(old -> old.detour(arc).arcs())
                        .filter(old -> old.stream().map(Arc::cable).allMatch(this::stands))
                        .orElseGet(() -> preferred.apply(arc));
                detours.put(arc, new TunnelPlanner(network, arc, links, tree(end), variant).plan(path, risks));
                if (links > 1) {
                    count.add(detour(arc));
                }
                if (count.isHopeless()) {
                    return count.excess(variant.ruleBudget());
                }
            }
        }
        return count.excess(variant.ruleBudget());
    }

    private boolean stands(Cable cable) {
        return network.findCable(cable.key()).isPresent();
    }

    /** Whether planning again would give the same, down to the names that explanations use. */
    boolean holdsFor(Network other, Risks otherRisks, Variant wanted) {
        return variant.equals(wanted)
                && risks.equals(otherRisks)
                && network.sameTopology(other)
                && Lists.transform(network.switches(), Switch::name)
                        .equals(Lists.transform(other.switches(), Switch::name));
    }

    static boolean hasOneWayLinks(Network network) {
        return network.arcs().size() < 2 * network.cables().size();
    }

    /** How many links may be dead at once. */
    int toleratedLinks() {
        return toleratedLinks;
    }

    List<String> notes() {
        return notes;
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

    /** Whether some flood stands in for this switch and others at once. */
    public boolean isCutOffWithOthers(Switch at) {
        return cutOffWithOthers.contains(at);
    }

    /** Tells the visitor of every rule that it takes. */
    public void visit(Tunnels.Visitor visitor) {
        Tunnels tunnels = new Tunnels(visitor);
        detours.values().forEach(tunnels::add);
        trees.forEach(tunnels::add);
    }

    /** The sum over all protection trees. */
    public int treeLinks() {
        return trees.stream().mapToInt(tree -> tree.cables().size()).sum();
    }
}
