package org.backstop.core.traffic;

import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.backstop.core.text.Names;

/**
 * Two streams with the same content, of which a receiver needs only one, and which of their receivers belong together.
 */
public final class Twins {
    private final Stream other;
    private final int[] counterparts;

    private Twins(Stream own, Stream other) {
        this.other = other;
        this.counterparts = new int[own.receivers().size()];
        Arrays.fill(counterparts, -1);
        List<Integer> free = new ArrayList<>();
        IntStream.range(0, other.receivers().size()).forEach(free::add);
        List<Integer> single = new ArrayList<>();
        for (int r = 0; r < counterparts.length; r++) {
            for (int i = 0; i < free.size() && counterparts[r] < 0; i++) {
                if (own.receivers().get(r).isSameHost(other.receivers().get(free.get(i)))) {
                    counterparts[r] = free.remove(i);
                }
            }
            if (counterparts[r] < 0) {
                single.add(r);
            }
        }
        // While a host is unknown, the lists have shifted and their order says nothing.
        if (single.size() == free.size() && isComplete(own) && isComplete(other)) {
            IntStream.range(0, single.size()).forEach(i -> counterparts[single.get(i)] = free.get(i));
        }
    }

    private static boolean isComplete(Stream stream) {
        return stream.receivers().size() == stream.spec().receivers().size();
    }

    /** By the name of each of the streams whose twin is among them too. */
    public static Map<String, Twins> among(List<Stream> streams) {
        Map<String, Stream> byName = new HashMap<>();
        streams.stream()
                .filter(stream -> stream.twin().isPresent())
                .forEach(stream -> byName.put(stream.name(), stream));
        Map<String, Twins> found = Maps.newHashMapWithExpectedSize(byName.size());
        byName.forEach((name, stream) ->
                stream.twin().map(byName::get).ifPresent(other -> found.put(name, new Twins(stream, other))));
        return found;
    }

    /** Each twin's name by the other's, whichever of them declared it. Refuses a stream that would have two. */
    static Map<String, String> names(Collection<StreamSpec> specs) {
        Map<String, String> names = new HashMap<>();
        for (StreamSpec spec : specs) {
            spec.twin().ifPresent(twin -> {
                pair(spec, spec.name(), twin, names);
                pair(spec, twin, spec.name(), names);
            });
        }
        return names;
    }

    private static void pair(StreamSpec declaring, String one, String other, Map<String, String> names) {
        String taken = names.putIfAbsent(one, other);
        if (taken != null && !taken.equals(other)) {
            throw declaring.mistake(Names.quote(one) + " is the twin of " + Names.quote(taken)
                    + " already, and a stream can have only one");
        }
    }

    /** The twin. */
    public Stream other() {
        return other;
    }

    /**
     * The twin's receiver that stands in for the n-th of this stream. That is the same host, if both streams have it.
     * The others are paired in the order of their declaration, if both have equally many.
     */
    public Optional<Integer> counterpart(int receiver) {
        return Optional.of(counterparts[receiver]).filter(index -> index >= 0);
    }
}
