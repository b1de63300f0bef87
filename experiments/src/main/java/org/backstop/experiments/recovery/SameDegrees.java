package org.backstop.experiments.recovery;

import static java.util.stream.Collectors.toCollection;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.backstop.core.net.LinkTraits;
import org.backstop.core.net.Network;
import org.backstop.core.net.NetworkBuilder;
import org.onosproject.net.DeviceId;

/**
 * Random networks in which every switch has as many links as in a template, and all metrics are 1. Two random links a-b
 * and c-d become a-d and c-b, unless that makes a loop or a parallel link or splits the network. O(m^2) for m links.
 */
final class SameDegrees {
    private static final int ATTEMPTS_PER_LINK = 20;

    private SameDegrees() {}

    static Network like(Network template, long seed) {
        Random random = new Random(seed);
        int size = template.switches().size();
        List<int[]> links = template.cables().stream()
                .map(cable -> new int[] {cable.a().index(), cable.b().index()})
                .collect(toCollection(ArrayList::new));
        int parts = parts(size, links);
        for (int attempt = 0; attempt < ATTEMPTS_PER_LINK * links.size(); attempt++) {
            int[] one = links.get(random.nextInt(links.size()));
            int[] other = links.get(random.nextInt(links.size()));
            int end = random.nextInt(2);
            if (mayJoin(links, one[0], other[end])
                    && mayJoin(links, other[1 - end], one[1])
                    && !isParallel(one, other)) {
                swap(one, other, end);
                if (parts(size, links) > parts) {
                    swap(one, other, end);
                }
            }
        }
        NetworkBuilder builder = Network.builder();
        List<DeviceId> ids = new ArrayList<>();
        template.switches().forEach(at -> ids.add(builder.addSwitchWithHost(at.name(), null)));
        links.forEach(link -> builder.addCable(ids.get(link[0]), ids.get(link[1]), LinkTraits.DEFAULT));
        return builder.build();
    }

    private static void swap(int[] one, int[] other, int end) {
        int kept = one[1];
        one[1] = other[end];
        other[end] = kept;
    }

    private static boolean mayJoin(List<int[]> links, int a, int b) {
        int[] wanted = {a, b};
        return a != b && links.stream().noneMatch(link -> isParallel(link, wanted));
    }

    private static boolean isParallel(int[] one, int[] other) {
        return (one[0] == other[0] && one[1] == other[1]) || (one[0] == other[1] && one[1] == other[0]);
    }

    private static int parts(int size, List<int[]> links) {
        int[] leader = IntStream.range(0, size).toArray();
        int parts = size;
        for (int[] link : links) {
            int a = find(leader, link[0]);
            int b = find(leader, link[1]);
            leader[a] = b;
            parts -= a == b ? 0 : 1;
        }
        return parts;
    }

    private static int find(int[] leader, int start) {
        int at = start;
        while (leader[at] != at) {
            leader[at] = leader[leader[at]];
            at = leader[at];
        }
        return at;
    }
}
