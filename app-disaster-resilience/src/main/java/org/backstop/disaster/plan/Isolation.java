package org.backstop.disaster.plan;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Switch;

/**
 * The configuration in which each switch and link of one 2-connected block is isolated.
 *
 * <p>Switches are dealt out in turn, each to the first configuration whose backbone stays connected without it. Every
 * switch must also keep a restricted link, which then has to be isolated with its other end. So each needs a link of
 * its own among those that join different configurations, and has one exactly if every part of that graph holds a
 * cycle. One attempt takes O(k n m). The search is greedy, so the fewest it finds is an upper bound.
 */
final class Isolation {
    private static final int ATTEMPTS = 8;

    private final int count;
    private final List<Cable> cables;
    private final Map<Switch, Integer> numbers = new LinkedHashMap<>();
    /** By switch, its cables' places in {@link #cables}. */
    private final List<List<Integer>> incident = new ArrayList<>();

    private final int[][] ends;
    private final int[] ofSwitch;
    private final Map<Cable, Integer> ofCable = new HashMap<>();

    private Isolation(List<Cable> cables, int count) {
        this.count = count;
        this.cables = cables;
        this.ends = new int[cables.size()][];
        for (int c = 0; c < cables.size(); c++) {
            ends[c] = new int[] {number(cables.get(c).a()), number(cables.get(c).b())};
            incident.get(ends[c][0]).add(c);
            incident.get(ends[c][1]).add(c);
        }
        this.ofSwitch = new int[numbers.size()];
    }

    private int number(Switch end) {
        if (numbers.putIfAbsent(end, numbers.size()) == null) {
            incident.add(new ArrayList<>());
        }
        return numbers.get(end);
    }

    /** Ends at the latest with a configuration for each switch, which always works. */
    static Isolation fewest(List<Cable> block) {
        return IntStream.iterate(2, count -> count + 1)
                .mapToObj(count -> find(block, count))
                .filter(Optional::isPresent)
                .findFirst()
                .orElseThrow()
                .orElseThrow();
    }

    static Optional<Isolation> find(List<Cable> block, int count) {
        Isolation isolation = new Isolation(block, count);
        List<Integer> order =
                IntStream.range(0, isolation.ofSwitch.length).boxed().collect(toList());
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            int stuck = isolation.isolateSwitches(order);
            if (stuck < 0) {
                isolation.isolateLinks();
                return Optional.of(isolation);
            }
            // The switch that found no place gets the first choice next time.
            Collections.rotate(order.subList(0, stuck + 1), 1);
        }
        return Optional.empty();
    }

    /** The place in the order of a switch that fits nowhere, or -1. */
    private int isolateSwitches(List<Integer> order) {
        Arrays.fill(ofSwitch, 0);
        for (int i = 0; i < order.size(); i++) {
            int tried = 0;
            while (!fits(order.get(i), (i + tried) % count + 1)) {
                if (++tried == count) {
                    return i;
                }
            }
        }
        return -1;
    }

    private boolean fits(int at, int configuration) {
        ofSwitch[at] = configuration;
        List<Integer> backbone = IntStream.range(0, ofSwitch.length)
                .filter(s -> ofSwitch[s] != configuration)
                .boxed()
                .collect(toList());
        IntPredicate normal = c -> ofSwitch[ends[c][0]] != configuration && ofSwitch[ends[c][1]] != configuration;
        return !backbone.isEmpty()
                && search(backbone.get(0), normal, new int[ofSwitch.length]).size() == backbone.size()
                && (incident.get(at).stream().allMatch(this::joinsConfigurations)
                        || claimLinks().isPresent());
    }

    private boolean joinsConfigurations(int cable) {
        return ofSwitch[ends[cable][0]] == 0 || ofSwitch[ends[cable][0]] != ofSwitch[ends[cable][1]];
    }

    /** The switches reached over the allowed cables; {@code via} gets the cable that led to each. */
    private List<Integer> search(int start, IntPredicate allowed, int[] via) {
        List<Integer> reached = new ArrayList<>(List.of(start));
        BitSet seen = new BitSet();
        seen.set(start);
        via[start] = -1;
        for (int i = 0; i < reached.size(); i++) {
            for (int cable : incident.get(reached.get(i))) {
                int far = ends[cable][0] + ends[cable][1] - reached.get(i);
                if (!seen.get(far) && allowed.test(cable)) {
                    seen.set(far);
                    via[far] = cable;
                    reached.add(far);
                }
            }
        }
        return reached;
    }

    /**
     * A cable of its own for each switch: a spanning tree's for all but its root, which takes one that closes a cycle.
     */
    private Optional<int[]> claimLinks() {
        int[] claimed = new int[ofSwitch.length];
        BitSet done = new BitSet();
        for (int start = 0; start < claimed.length; start = done.nextClearBit(start)) {
            List<Integer> part = search(start, this::joinsConfigurations, claimed);
            part.forEach(done::set);
            Optional<Integer> spare = part.stream()
                    .flatMap(at -> incident.get(at).stream())
                    .filter(c -> joinsConfigurations(c) && claimed[ends[c][0]] != c && claimed[ends[c][1]] != c)
                    .findFirst();
            if (spare.isEmpty()) {
                return Optional.empty();
            }
            int closing = spare.get();
            search(ends[closing][0], c -> c != closing && joinsConfigurations(c), claimed);
            claimed[ends[closing][0]] = closing;
        }
        return Optional.of(claimed);
    }

    private void isolateLinks() {
        int[] claimed = claimLinks().orElseThrow();
        for (int c = 0; c < cables.size(); c++) {
            ofCable.put(cables.get(c), ofSwitch[ends[c][claimed[ends[c][0]] == c ? 1 : 0]]);
        }
    }

    int count() {
        return count;
    }

    int of(Switch at) {
        return ofSwitch[numbers.get(at)];
    }

    int of(Cable cable) {
        return ofCable.get(cable);
    }
}
