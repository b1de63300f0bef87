package org.backstop.core.program;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Maps;
import com.google.common.hash.Hashing;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.backstop.core.text.BadInputException;

/**
 * Hands out numbers for keys. A key's number comes from its hash, so that whoever compiles the same plan gets the same
 * numbers, whatever else was added or removed. Where that number is not free, the key is displaced to the next.
 */
final class Allocator {
    private final String what;
    private final int size;
    /** By the 64-bit hash of the key. */
    private final Map<Long, Integer> numbers = new HashMap<>();

    private final Set<Integer> taken = new HashSet<>();
    /** Allocators whose numbers are in the switches: their keys keep their numbers, and no other key gets them. */
    private List<Allocator> before;

    Allocator(String what, int size, List<Allocator> before) {
        this.what = what;
        this.size = size;
        this.before = before;
    }

    static long hash(String key) {
        return Hashing.murmur3_128().hashUnencodedChars(key).asLong();
    }

    /** Keeps the numbers that these keys have in the predecessors. */
    void keep(long[] keys) {
        for (long key : keys) {
            number(key, any -> false);
        }
    }

    /** Keeps all numbers of the predecessors. */
    void keepAll() {
        before.forEach(earlier -> earlier.numbers.keySet().forEach(key -> number(key, any -> false)));
    }

    int number(long key, IntPredicate blocked) {
        Integer own = numbers.get(key);
        return own != null ? own : assign(key, inherited(key).orElseGet(() -> probe(key, blocked)));
    }

    private int assign(long key, int number) {
        numbers.put(key, number);
        taken.add(number);
        return number;
    }

    private Optional<Integer> inherited(long key) {
        for (Allocator earlier : before) {
            Integer number = earlier.numbers.get(key);
            if (number != null && number < size && !taken.contains(number)) {
                return Optional.of(number);
            }
        }
        return Optional.empty();
    }

    private int home(long key) {
        return Math.floorMod((int) key, size);
    }

    private int probe(long key, IntPredicate blocked) {
        for (int step = 0; step < size; step++) {
            int number = (home(key) + step) % size;
            if (!taken.contains(number)
                    && !blocked.test(number)
                    && before.stream().noneMatch(a -> a.taken.contains(number))) {
                return number;
            }
        }
        throw new BadInputException(
                "all " + size + " " + what + " of this app are in use; widen the range in core's settings");
    }

    /** Adds the displaced keys to an object that {@link #recall} reads. */
    void remember(ObjectNode memory) {
        new TreeMap<>(Maps.filterEntries(numbers, entry -> entry.getValue() != home(entry.getKey())))
                .forEach((key, number) -> memory.with(what).put(key.toString(), number));
    }

    void recall(JsonNode memory) {
        memory.path(what)
                .fields()
                .forEachRemaining(entry ->
                        assign(Long.parseLong(entry.getKey()), entry.getValue().asInt()));
    }

    /** Ends allocation, and lets go of the predecessors. */
    Allocator close() {
        before = List.of();
        return this;
    }
}
