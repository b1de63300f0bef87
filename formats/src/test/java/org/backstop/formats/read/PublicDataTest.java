package org.backstop.formats.read;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.List;
import java.util.Map;
import org.backstop.core.testing.SharedData;
import org.backstop.core.traffic.Resolution;
import org.backstop.core.traffic.Traffic;
import org.junit.Test;

/** The counts are those that the data sets' own description gives. */
public class PublicDataTest {
    private static NetworkFile read(String name, int switches, int links) {
        NetworkFile file = NetworkFiles.read(SharedData.path(name));
        assertEquals(name, switches, file.network().switches().size());
        assertEquals(name, links, file.network().cables().size());
        return file;
    }

    private static NetworkFile both(String name, String other, int switches, int links) {
        NetworkFile gml = read(name + ".gml", switches, links);
        NetworkFile twin = read(name + other, switches, links);
        assertEquals(name, Samples.switches(gml), Samples.switches(twin));
        assertEquals(name, Samples.links(gml), Samples.links(twin));
        return twin;
    }

    @Test
    public void topologyZoo() {
        // Switches, links without self-loops, and switches without a position.
        for (String row : List.of(
                "Abilene 11 14 0",
                "Ai3 10 9 10",
                "AttMpls 25 57 0",
                "Cogentco 197 245 11",
                "DialtelecomCz 193 151 15",
                "Garr201201 61 89 13",
                "Geant2012 40 61 3",
                "Interoute 110 156 14",
                "Kdl 754 899 28",
                "Ntt 47 216 0",
                "Padi 15 6 14",
                "Surfnet 50 73 0")) {
            List<String> cells = Splitter.on(' ').splitToList(row);
            List<Integer> counts = Lists.transform(cells, Ints::tryParse);
            NetworkFile file = both("topology-zoo/" + cells.get(0), ".graphml", counts.get(1), counts.get(2));
            assertEquals(
                    row,
                    (long) counts.get(3),
                    file.network().switches().stream()
                            .filter(at -> at.position().isEmpty())
                            .count());
        }
    }

    @Test
    public void topoHub() {
        both("topohub/germany50", ".json", 50, 88);
        both("topohub/polska", ".json", 12, 18);
        assertFalse(both("topohub/norway", ".json", 27, 51)
                .network()
                .switches()
                .get(0)
                .position()
                .orElseThrow()
                .isGeographic());
        NetworkFile nsfnet = both("topohub/nobel-us", ".json", 14, 21);
        assertEquals(
                91, Resolution.of(nsfnet.demands(), nsfnet.network()).orThrow().size());
        assertEquals(Samples.links(nsfnet), Samples.links(NetworkFiles.read(Paths.get("../examples/nsfnet.gml"))));
    }

    @Test
    public void sndlibWithItsTraffic() {
        Map.of("polska", List.of(12, 18), "norway", List.of(27, 51), "fat_tree", List.of(20, 32))
                .forEach((name, counts) -> {
                    NetworkFile file = read("detour/network.xml." + name, counts.get(0), counts.get(1));
                    Traffic traffic = TrafficFiles.read(SharedData.path("detour/" + name + ".traffic.json"));
                    assertFalse(Resolution.of(traffic, file.network()).orThrow().isEmpty());
                    assertFalse(Resolution.of(file.demands(), file.network())
                            .orThrow()
                            .isEmpty());
                });
    }

    @Test
    public void busSystems() {
        Map.of(14, 20, 30, 41, 57, 80, 118, 186)
                .forEach((buses, branches) -> read("ieee-bus/ieee" + buses + "cdf.txt", buses, branches));
    }

    @Test
    public void steinerInstances() throws IOException {
        for (String row : Iterables.skip(Files.readAllLines(SharedData.path("steiner/optima.csv")), 1)) {
            List<String> cells = Splitter.on(',').splitToList(row);
            List<Integer> counts = Lists.transform(cells, Ints::tryParse);
            assertEquals(
                    row,
                    (int) counts.get(3),
                    read("steiner/" + cells.get(0), counts.get(1), counts.get(2))
                            .terminals()
                            .size());
        }
    }

    @Test
    public void onosConfigurationsAndTheEdgeList() {
        read("njlata.edges", 11, 23);
        Map.of("cord", 8, "geant", 34, "uk", 12)
                .forEach((name, switches) ->
                        assertTrue(read("onos-netcfg/" + name + ".json", switches, 0).network().switches().stream()
                                .allMatch(at -> at.position().isPresent())));
    }
}
