package org.backstop.core.fabric;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Program;
import org.backstop.core.program.Rule;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.IndexTableId;
import org.onosproject.net.group.GroupBucket;
import org.onosproject.net.group.GroupDescription;

/** The flow tables and groups of one switch, perhaps as a patch over others. */
final class Tables {
    /** A group, decoded. */
    static final class Group {
        final GroupDescription.Type type;
        final long[] watched;
        final List<List<Action>> buckets = new ArrayList<>();

        private Group(GroupDescription group) {
            type = group.type();
            List<GroupBucket> all = group.buckets().buckets();
            watched = all.stream()
                    .mapToLong(b -> b.watchPort() == null
                            ? PortNumber.ANY.toLong()
                            : b.watchPort().toLong())
                    .toArray();
            all.forEach(bucket ->
                    buckets.add(Action.asSet(Action.decode(bucket.treatment().allInstructions()))));
        }
    }

    private final Tables below;
    private final Map<Integer, FlowTable> tables = new HashMap<>();
    private final Map<Integer, Group> groups = new HashMap<>();
    private boolean stateful;

    /** Leaves out what a switch would refuse, and reports that and whatever else cannot be meant. */
    Tables(Switch at, Program program, Tables below, Consumer<String> defects) {
        this.below = below;
        this.stateful = below != null && below.stateful;
        for (GroupDescription group : program.groups(at.id())) {
            String place = "group " + Integer.toHexString(group.givenGroupId()) + " of " + at + ": ";
            try {
                Lint.check(group, this, defect -> defects.accept(place + defect));
                groups.put(group.givenGroupId(), new Group(group));
            } catch (IllegalArgumentException refused) {
                defects.accept(place + refused.getMessage());
            }
        }
        for (Rule rule : program.rules(at.id())) {
            try {
                FlowTable.Entry entry = new FlowTable.Entry(rule);
                Lint.check(entry, at, this);
                stateful |= entry.applied.stream().anyMatch(action -> action.op == Action.Op.CT_COMMIT);
                tables.computeIfAbsent(tableOf(rule), id -> new FlowTable()).add(entry);
            } catch (IllegalArgumentException refused) {
                defects.accept(at + ", " + rule + ": " + refused.getMessage());
            }
        }
    }

    static int tableOf(Rule rule) {
        return ((IndexTableId) rule.flow().table()).id();
    }

    boolean isStateful() {
        return stateful;
    }

    FlowTable.Hit lookup(int table, Packet packet) {
        FlowTable.Hit hit = new FlowTable.Hit();
        for (Tables layer = this; layer != null; layer = layer.below) {
            FlowTable rules = layer.tables.get(table);
            if (rules != null) {
                rules.lookup(packet, hit);
            }
        }
        return hit;
    }

    /** Null if there is none. */
    Group group(long id) {
        Group group = groups.get((int) id);
        return group == null && below != null ? below.group(id) : group;
    }
}
