package org.backstop.core.fabric;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.backstop.core.program.Rule;

/**
 * One table of one switch. Rules with the same masks share a hash table, so a lookup does not grow with their number.
 */
final class FlowTable {
    /** A rule, decoded. */
    static final class Entry {
        final Rule rule;
        final int priority;
        final Match match;
        final List<Action> applied;
        final List<Action> written;
        private Entry sameHash;

        Entry(Rule rule) {
            this.rule = rule;
            this.priority = rule.flow().priority();
            this.match = new Match(rule.flow().selector());
            this.applied = Action.decode(rule.flow().treatment().immediate());
            this.written = Action.decode(rule.flow().treatment().deferred());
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

    private final List<Shape> shapes = new ArrayList<>();

    void add(Entry entry) {
        Shape shape = shapes.stream()
                .filter(s -> Arrays.equals(s.masks, entry.match.masks))
                .findFirst()
                .orElse(null);
        if (shape == null) {
            shape = new Shape(entry.match.masks);
            shapes.add(shape);
        }
        entry.sameHash = shape.entries.put(shape.hash(entry.match.values), entry);
    }

    /** Improves the hit. An entry in the place of the one that it holds does not, so patches are asked first. */
    void lookup(Packet packet, Hit hit) {
        for (Shape shape : shapes) {
            for (Entry entry = shape.entries.get(shape.hash(packet.values)); entry != null; entry = entry.sameHash) {
                if (shape.matches(entry, packet)) {
                    hit.offer(entry);
                }
            }
        }
    }

    private static final class Shape {
        final long[] masks;
        final int[] fields;
        final Map<Long, Entry> entries = new HashMap<>();

        Shape(long[] masks) {
            this.masks = masks;
            this.fields =
                    IntStream.range(0, masks.length).filter(i -> masks[i] != 0).toArray();
        }

        long hash(long[] values) {
            long hash = 0;
            for (int field : fields) {
                hash = (hash + (values[field] & masks[field])) * 0x9e3779b97f4a7c15L;
            }
            return hash;
        }

        boolean matches(Entry entry, Packet packet) {
            for (int field : fields) {
                if ((packet.values[field] & masks[field]) != entry.match.values[field]) {
                    return false;
                }
            }
            return true;
        }
    }
}
