package org.backstop.core.fabric;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Program;
import org.backstop.core.program.Rule;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.IndexTableId;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.group.GroupBucket;
import org.onosproject.net.group.GroupDescription;

/** The flow tables and groups of one switch, perhaps as a patch over others. */
final class Tables {
    /** A group, decoded. */
    static final class Group {
        final GroupDescription.Type type;
        final long[] watched;
        final List<List<Action>> buckets = new ArrayList<>();

        private final List<GroupBucket> all;

        private Group(GroupDescription group) {
            type = group.type();
            all = group.buckets().buckets();
            watched = all.stream()
                    .mapToLong(b -> b.watchPort() == null
                            ? PortNumber.ANY.toLong()
                            : b.watchPort().toLong())
                    .toArray();
            all.forEach(bucket ->
                    buckets.add(Action.asSet(Action.decode(bucket.treatment().allInstructions()))));
        }

        /** ONOS's own comparison overlooks the watched ports and the order of actions. */
        private boolean doesTheSame(Group other) {
            return type == other.type
                    && Arrays.equals(watched, other.watched)
                    && actions().equals(other.actions());
        }

        private List<List<Instruction>> actions() {
            return Lists.transform(all, bucket -> bucket.treatment().allInstructions());
        }
    }

    private final Tables below;
    private final List<FlowTable> tables = new ArrayList<>();
    private final Map<Integer, Group> groups = new HashMap<>();
    private final Set<Long> labels = new HashSet<>();
    private boolean stateful;
    private boolean readsTtl;

    /** Leaves out what a switch would refuse, and reports that and whatever else cannot be meant. */
    Tables(Switch at, Program program, Tables below, Consumer<String> defects) {
        this.below = below;
        this.stateful = below != null && below.stateful;
        this.readsTtl = below != null && below.readsTtl;
        for (GroupDescription group : program.groups(at.id())) {
            String place = "group " + Integer.toHexString(group.givenGroupId()) + " of " + at + ": ";
            try {
                Lint.check(group, this, defect -> defects.accept(place + defect));
                Group decoded = new Group(group);
                groups.put(group.givenGroupId(), decoded);
                decoded.buckets.forEach(this::note);
            } catch (IllegalArgumentException refused) {
                defects.accept(place + refused.getMessage());
            }
        }
        for (Rule rule : program.rules(at.id())) {
            try {
                add(rule, at);
            } catch (IllegalArgumentException refused) {
                defects.accept(at + ", " + rule + ": " + refused.getMessage());
            }
        }
    }

    private void add(Rule rule, Switch at) {
        Match match = new Match(rule.selector());
        FlowTable table = tableFor(tableOf(rule), match);
        FlowTable.Entry entry = new FlowTable.Entry(rule, table.shape, match);
        Lint.check(match, entry, at, this);
        note(entry.applied);
        note(entry.written);
        table.add(entry);
        if (match.uses(Field.MPLS_LABEL)) {
            labels.add(match.value(Field.MPLS_LABEL));
        }
        if (match.uses(Field.ETH_SRC)) {
            labels.add(match.masksLabels() ? LabelReaders.EVERY : match.value(Field.ETH_SRC));
        }
    }

    private void note(List<Action> actions) {
        for (Action action : actions) {
            stateful |= action.op == Action.Op.CT_COMMIT;
            readsTtl |= action.op == Action.Op.DECREMENT;
        }
    }

    boolean readsTtl() {
        return readsTtl;
    }

    private FlowTable tableFor(int id, Match match) {
        for (FlowTable table : tables) {
            if (table.shape.fits(id, match)) {
                return table;
            }
        }
        FlowTable table = new FlowTable(new Shape(id, match));
        tables.add(table);
        return table;
    }

    static int tableOf(Rule rule) {
        return ((IndexTableId) rule.table()).id();
    }

    boolean isStateful() {
        return stateful;
    }

    FlowTable.Hit lookup(int table, Packet packet) {
        FlowTable.Hit hit = new FlowTable.Hit();
        for (Tables layer = this; layer != null; layer = layer.below) {
            for (FlowTable rules : layer.tables) {
                if (rules.shape.table == table) {
                    rules.lookup(packet, hit);
                }
            }
        }
        return hit;
    }

    /** The MPLS labels and Ethernet sources that rules of the top layer match. */
    Set<Long> labels() {
        return labels;
    }

    /** Gives the shape and hash of every rule of the top layer. */
    void forEachRule(ObjLongConsumer<Shape> action) {
        tables.forEach(table -> table.forEach(entry -> action.accept(table.shape, entry.hash)));
    }

    /** Whether the top layer has a group with the id of a different one below it. */
    boolean replacesAGroup() {
        for (Map.Entry<Integer, Group> own : groups.entrySet()) {
            Group lower = below == null ? null : below.group(own.getKey());
            if (lower != null && !lower.doesTheSame(own.getValue())) {
                return true;
            }
        }
        return false;
    }

    /** Null if there is none. */
    Group group(long id) {
        Group group = groups.get((int) id);
        return group == null && below != null ? below.group(id) : group;
    }
}
