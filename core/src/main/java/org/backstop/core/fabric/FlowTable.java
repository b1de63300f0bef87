package org.backstop.core.fabric;

import java.util.List;
import java.util.function.Consumer;
import org.backstop.core.program.Rule;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.flow.instructions.Instructions;

/**
 * The rules of one shape on one switch, by hash, so that a lookup does not grow with their number. Verifying mostly
 * waits for memory, so a lookup follows as few references as it can.
 */
final class FlowTable {
    /** A rule, decoded. */
    static final class Entry {
        final Rule rule;
        final int priority;
        final long hash;
        final List<Action> applied;
        final List<Action> written;
        final boolean clearsWritten;
        /** Null if it writes none. */
        final Instructions.MetadataInstruction metadata;
        /** Negative if there is none. */
        final int nextTable;

        private final long[] key;

        Entry(Rule rule, Shape shape, Match match) {
            TrafficTreatment treatment = rule.treatment();
            this.rule = rule;
            this.priority = rule.priority();
            this.hash = shape.hash(match.values);
            this.key = shape.key(match);
            this.applied = Action.decode(treatment.immediate());
            this.written = Action.decode(treatment.deferred());
            this.clearsWritten = treatment.clearedDeferred();
            this.metadata = treatment.writeMetadata();
            this.nextTable = treatment.tableTransition() == null
                    ? -1
                    : treatment.tableTransition().tableId();
        }
    }

    /** The result of a lookup. */
    static final class Hit {
        Entry best;
        /** Another rule of the same priority that matches too, and does something else. */
        Entry rival;

        private void offer(Entry entry) {
            if (best == null || entry.priority > best.priority) {
                best = entry;
                rival = null;
            } else if (entry.priority == best.priority
                    && !entry.rule.equals(best.rule)
                    && !entry.rule.sameActions(best.rule)) {
                rival = entry;
            }
        }
    }

    final Shape shape;

    /** Open addressing; a power of two long, and at most half full. */
    private Entry[] slots = new Entry[2];

    private int size;

    FlowTable(Shape shape) {
        this.shape = shape;
    }

    void add(Entry entry) {
        if (2 * ++size > slots.length) {
            Entry[] old = slots;
            slots = new Entry[2 * old.length];
            forEach(old, this::place);
        }
        place(entry);
    }

    private void place(Entry entry) {
        int slot = home(entry.hash);
        while (slots[slot] != null) {
            slot = next(slot);
        }
        slots[slot] = entry;
    }

    private int home(long hash) {
        return (int) (hash >>> Long.numberOfLeadingZeros(slots.length - 1L));
    }

    private int next(int slot) {
        return (slot + 1) & (slots.length - 1);
    }

    /** Improves the hit. An entry in the place of the one that it holds does not, so patches are asked first. */
    void lookup(Packet packet, Hit hit) {
        long hash = shape.hash(packet.values);
        for (int slot = home(hash); slots[slot] != null; slot = next(slot)) {
            Entry entry = slots[slot];
            if (entry.hash == hash && shape.matches(entry.key, packet)) {
                hit.offer(entry);
            }
        }
    }

    void forEach(Consumer<Entry> action) {
        forEach(slots, action);
    }

    private static void forEach(Entry[] entries, Consumer<Entry> action) {
        for (Entry entry : entries) {
            if (entry != null) {
                action.accept(entry);
            }
        }
    }
}
