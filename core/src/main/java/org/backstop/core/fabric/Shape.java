package org.backstop.core.fabric;

import java.util.Arrays;

/** A table and the masks of some of its rules. */
final class Shape {
    final int table;

    private final long[] masks;
    private final int[] fields;

    Shape(int table, Match match) {
        this.table = table;
        this.masks = match.masks;
        int[] used = new int[masks.length];
        int count = 0;
        for (int field = 0; field < masks.length; field++) {
            if (masks[field] != 0) {
                used[count++] = field;
            }
        }
        this.fields = Arrays.copyOf(used, count);
    }

    boolean fits(int otherTable, Match match) {
        return table == otherTable && Arrays.equals(masks, match.masks);
    }

    /** The same for a rule of this shape and for every packet that it matches. Its top bits are the best mixed. */
    long hash(long[] values) {
        long hash = 0;
        for (int field : fields) {
            hash = (hash + (values[field] & masks[field])) * 0x9e3779b97f4a7c15L;
        }
        return hash;
    }

    /** The values of the matched fields alone. */
    long[] key(Match match) {
        long[] key = new long[fields.length];
        for (int i = 0; i < key.length; i++) {
            key[i] = match.values[fields[i]];
        }
        return key;
    }

    boolean matches(long[] key, Packet packet) {
        for (int i = 0; i < key.length; i++) {
            if ((packet.values[fields[i]] & masks[fields[i]]) != key[i]) {
                return false;
            }
        }
        return true;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Shape && table == ((Shape) other).table && Arrays.equals(masks, ((Shape) other).masks);
    }

    @Override
    public int hashCode() {
        return 31 * table + Arrays.hashCode(masks);
    }
}
