package org.backstop.core.program;

import com.google.common.hash.Hashing;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import org.backstop.core.text.BadInputException;

/**
 * Hands out numbers for keys. A key's number comes from its hash, so that whoever compiles the same plan gets the same
 * numbers, whatever else was added or removed. Where hashes collide, the next free number is taken.
 */
final class Allocator {
    private final String what;
    private final int size;
    private final Map<String, Integer> numbers = new HashMap<>();
    private final Set<Integer> taken = new HashSet<>();
    /** Allocators whose numbers are in the switches: their keys keep their numbers, and no other key gets them. */
    private List<Allocator> before;

    Allocator(String what, int size, List<Allocator> before) {
        this.what = what;
        this.size = size;
        this.before = before;
    }

    int number(String key, IntPredicate blocked) {
        Integer own = numbers.get(key);
        if (own != null) {
            return own;
        }
        int number = inherited(key).orElseGet(() -> probe(key, blocked));
        numbers.put(key, number);
        taken.add(number);
        return number;
    }

    private Optional<Integer> inherited(String key) {
        for (Allocator earlier : before) {
            Integer number = earlier.numbers.get(key);
            if (number != null && number < size && !taken.contains(number)) {
                return Optional.of(number);
            }
        }
        return Optional.empty();
    }

    private int probe(String key, IntPredicate blocked) {
        int start = Math.floorMod(Hashing.murmur3_128().hashUnencodedChars(key).asInt(), size);
        for (int step = 0; step < size; step++) {
            int number = (start + step) % size;
            if (!taken.contains(number)
                    && !blocked.test(number)
                    && before.stream().noneMatch(a -> a.taken.contains(number))) {
                return number;
            }
        }
        throw new BadInputException(
                "all " + size + " " + what + " of this app are in use; widen the range in core's settings");
    }

    /** Ends allocation, and lets go of the predecessors. */
    Allocator close() {
        before = List.of();
        return this;
    }
}
