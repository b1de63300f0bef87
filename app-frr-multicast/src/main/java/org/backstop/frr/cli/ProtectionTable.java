package org.backstop.frr.cli;

import static java.util.stream.Collectors.joining;

import java.util.List;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Switch;
import org.backstop.core.text.Table;
import org.backstop.frr.plan.Protection;
import org.backstop.frr.plan.ProtectionTree;

/** The protection around one switch, in words. */
final class ProtectionTable {
    private ProtectionTable() {}

    static Table around(Switch at, Protection protection) {
        Table table = new Table("failure", "links", "way");
        for (Arc arc : protection.network().arcsInto(at)) {
            List<Arc> detour = protection.detour(arc).arcs();
            String way = detour.stream()
                    .map(hop -> " > " + hop.dst())
                    .collect(joining("", arc.src().name(), ""));
            table.add("link " + arc.cable(), detour.size(), detour.isEmpty() ? "none: there is no other path" : way);
        }
        ProtectionTree tree = protection.tree(at);
        if (tree.neighbours().size() > 1) {
            table.add("switch " + at, tree.cables().size(), describe(tree));
        }
        return table;
    }

    private static String describe(ProtectionTree tree) {
        if (tree.cables().isEmpty()) {
            return "none: no two-way path joins its neighbours";
        }
        Switch first = tree.neighbours().iterator().next();
        boolean whole = tree.neighbours().stream()
                .allMatch(other -> tree.path(first, other).isPresent());
        return tree.cables().stream()
                        .map(cable -> cable.a() + " - " + cable.b())
                        .collect(joining(", "))
                + (whole ? "" : " (in parts: no two-way path joins them)");
    }
}
