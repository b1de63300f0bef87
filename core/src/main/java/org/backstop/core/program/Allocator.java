package org.backstop.core.program;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Maps;
import com.google.common.hash.Hashing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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
    private Tally<Long, Integer> numbers = new Tally<>();

    /** The keys by their numbers. */
    private Tally<Integer, Long> taken = new Tally<>();
    /** The keys that it added itself, and holds until {@link #handOver}. */
    private List<Long> assigned = new ArrayList<>(0);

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

    /** Starts with all that a predecessor's parts hold. */
    void continueFrom(Allocator earlier) {
        numbers = new Tally<>(earlier.numbers);
        taken = new Tally<>(earlier.taken);
    }

    /** From now on a key keeps its number while a part holds it. */
    void handOver(List<long[]> ofNewParts, List<long[]> ofDroppedParts) {
        ofNewParts.forEach(keys -> Arrays.stream(keys).forEach(key -> numbers.retain(key, numbers.get(key))));
        ofDroppedParts.forEach(keys -> Arrays.stream(keys).forEach(this::release));
        assigned.forEach(this::release);
    }

    private void release(long key) {
        Optional.ofNullable(numbers.release(key)).ifPresent(taken::release);
    }

    /** The key that has a number here. */
    Optional<Long> keyOf(int number) {
        return Optional.ofNullable(taken.get(number));
    }

    int number(long key, IntPredicate blocked) {
        Integer own = numbers.get(key);
        return own != null ? own : assign(key, inherited(key).orElseGet(() -> probe(key, blocked)));
    }

    private int assign(long key, int number) {
        numbers.retain(key, number);
        taken.retain(number, key);
        assigned.add(key);
        return number;
    }

    private Optional<Integer> inherited(long key) {
        for (Allocator earlier : before) {
            Integer number = earlier.numbers.get(key);
            if (number != null && number < size && !taken.containsKey(number)) {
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
            if (!taken.containsKey(number)
                    && !blocked.test(number)
                    && before.stream().noneMatch(a -> a.taken.containsKey(number))) {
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
        assigned = List.of();
        return this;
    }
}
