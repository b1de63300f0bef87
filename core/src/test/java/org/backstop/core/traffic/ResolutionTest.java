package org.backstop.core.traffic;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.backstop.core.net.Network;
import org.backstop.core.testing.Networks;
import org.junit.Test;

public class ResolutionTest {
    private static List<Object> contents(Resolution resolution) {
        return List.of(
                resolution.streams(),
                Lists.transform(resolution.streams(), Stream::sample),
                resolution.waiting(),
                resolution.mistakes(),
                resolution.overridden());
    }

    /** Few addresses and hosts, so that streams keep coming into each other's way. */
    private static StreamSpec randomSpec(String name, Random random) {
        StreamSpec spec = StreamSpec.group(
                name,
                "239.1.0." + (1 + random.nextInt(3)),
                random.nextBoolean() ? "a" : "b",
                List.of(random.nextBoolean() ? "c" : "d"));
        spec = random.nextBoolean() ? spec : spec.with(Header.UDP_PORT, String.valueOf(9 + random.nextInt(2)));
        spec = name.equals("s0") && random.nextBoolean() ? spec.withTwin("s1") : spec;
        return random.nextInt(4) > 0 ? spec : spec.withOrigin("learnt");
    }

    @Test
    public void bindingStepByStepEqualsBindingEverythingAndLeavesEarlierStreamsAsTheyWere() {
        Network network = Networks.of("a-b b-c c-d d-a");
        Random random = new Random(1);
        Map<String, StreamSpec> specs = new TreeMap<>();
        Traffic traffic = Traffic.EMPTY;
        Resolution resolution = Resolution.of(traffic, network);
        int reused = 0;
        for (int step = 0; step < 400; step++) {
            specs.compute(
                    "s" + random.nextInt(6), (name, old) -> random.nextInt(3) == 0 ? null : randomSpec(name, random));
            Resolution next = resolution.next(Traffic.of(specs.values()));
            assertEquals(contents(Resolution.of(traffic, network)), contents(resolution));
            for (Stream stream : resolution.streams()) {
                reused += next.streams().stream().anyMatch(other -> other == stream) ? 1 : 0;
            }
            traffic = Traffic.of(specs.values());
            resolution = next;
        }
        assertTrue(reused > 0);
    }
}
