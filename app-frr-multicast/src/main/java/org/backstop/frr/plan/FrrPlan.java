package org.backstop.frr.plan;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableMap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.scheme.Gap;
import org.backstop.core.scheme.Plan;
import org.backstop.core.traffic.Stream;

/** One tree for each group, and the protection that they share. */
public final class FrrPlan implements Plan {
    private final Protection protection;
    private final Map<String, MulticastTree> trees;
    private final Map<String, List<Gap>> gaps;

    FrrPlan(Protection protection, Map<String, MulticastTree> trees, Map<String, List<Gap>> gaps) {
        this.protection = protection;
        this.trees = trees;
        this.gaps = gaps;
    }

    public Protection protection() {
        return protection;
    }

    public Collection<MulticastTree> trees() {
        return Collections.unmodifiableCollection(trees.values());
    }

    /** The tree of the group of that name. */
    public Optional<MulticastTree> tree(Stream stream) {
        return Optional.ofNullable(trees.get(stream.name()));
    }

    List<Gap> gapsOf(Stream stream) {
        return gaps.get(stream.name());
    }

    @Override
    public boolean recoversInSwitches() {
        return true;
    }

    @Override
    public int toleratedLinks() {
        return protection.toleratedLinks();
    }

    @Override
    public Map<String, Object> summary() {
        List<Detour> detours =
                protection.detours().stream().filter(Detour::exists).collect(toList());
        return ImmutableMap.of(
                "treeCost",
                trees.values().stream().mapToDouble(MulticastTree::cost).sum(),
                "protectionTreeLinks",
                protection.treeLinks(),
                "detours",
                detours.size(),
                "detourLinks",
                detours.stream().mapToInt(detour -> detour.arcs().size()).sum(),
                "arcsWithoutDetour",
                protection.detours().size() - detours.size());
    }

    /** The ways of its packets when one link, one switch or one risk has failed. */
    @Override
    public Set<Arc> backups(Stream stream) {
        Set<Arc> backups = new LinkedHashSet<>();
        tree(stream).ifPresent(tree -> {
            for (Arc arc : tree.arcs()) {
                Detour detour = protection.detour(arc);
                for (Failure failure : detour.causes()) {
                    Tunnel last = detour.tunnel().follow(failure, backups::add);
                    last.flood().map(tree::beyond).orElse(List.of()).forEach(heir -> last.floodTo(heir, failure)
                            .ifPresent(backups::addAll));
                }
            }
            tree.arcs().forEach(backups::remove);
        });
        return backups;
    }

    @Override
    public List<Gap> gaps() {
        return gaps.values().stream().flatMap(List::stream).collect(toList());
    }

    @Override
    public List<String> notes() {
        List<String> notes = new ArrayList<>(protection.notes());
        protection.trees().stream()
                .filter(ProtectionTree::isApproximate)
                .map(tree -> "the protection tree of " + tree.protects() + " may not be the smallest: its "
                        + tree.neighbours().size() + " neighbours are more than exactDegree")
                .forEach(notes::add);
        return notes;
    }
}
