package org.backstop.core.fabric;

import com.google.common.base.Suppliers;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Which switches have a rule for each label, of either kind. It is worked out when it is first asked for. */
final class LabelReaders {
    /** Stands for a rule that may match any label, and tell some from others. */
    static final long EVERY = -1;

    private final LabelReaders below;
    private final Supplier<Map<Long, BitSet>> own;

    /** For the tables that a patch has changed, over the readers of those before it, which may be null. */
    LabelReaders(LabelReaders below, Tables[] before, Tables[] after) {
        this.below = below;
        this.own = Suppliers.memoize(() -> index(before, after));
    }

    private static Map<Long, BitSet> index(Tables[] before, Tables[] after) {
        Map<Long, BitSet> readers = new HashMap<>();
        for (int at = 0; at < after.length; at++) {
            if (after[at] != before[at]) {
                for (long label : after[at].labels()) {
                    readers.computeIfAbsent(label, same -> new BitSet()).set(at);
                }
            }
        }
        return readers;
    }

    BitSet of(long label) {
        BitSet readers = below == null ? new BitSet(0) : below.of(label);
        Optional.ofNullable(own.get().get(label)).ifPresent(readers::or);
        Optional.ofNullable(own.get().get(EVERY)).ifPresent(readers::or);
        return readers;
    }
}
