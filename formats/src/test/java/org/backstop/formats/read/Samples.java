package org.backstop.formats.read;

import static java.util.stream.Collectors.joining;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.backstop.core.net.Cable;
import org.backstop.core.net.LinkTraits;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.Traffic;
import org.backstop.core.traffic.TrafficCodec;

/** One small file for each format, and a way to compare what is read from them. */
final class Samples {
    static final List<String> NETWORKS = List.of(
            "alps.gml",
            "alps.graphml",
            "alps.json",
            "alps.csv",
            "alps.dot",
            "alps.clab.yml",
            "alps.mn",
            "alps.graph",
            "alps.intra",
            "alps.nx1.json",
            "alps.edges",
            "alps.sndlib.xml",
            "alps.sndlib.txt",
            "grid.cdf",
            "grid.m",
            "tree.stp",
            "onos-netcfg.json",
            "misread/onos-hosts.json",
            "onos-rest.json");
    static final List<String> TRAFFIC = List.of("traffic.csv", "traffic.json", "matrix.csv", "alps.demands", "bay.scd");

    private static final NetworkFile ALPS = network(text("alps.gml"));

    private Samples() {}

    static String text(String name) {
        try {
            return Resources.toString(Samples.class.getResource(name), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static NetworkFile network(String text) {
        return NetworkFiles.parse(text.getBytes(StandardCharsets.UTF_8), null);
    }

    static Traffic traffic(String text) {
        return TrafficFiles.parse(text.getBytes(StandardCharsets.UTF_8), ALPS, null, assumption -> {});
    }

    /** All that is read from the content, taken as the sample's kind of file. */
    static String read(String sample, byte[] content) {
        if (TRAFFIC.contains(sample)) {
            return TrafficCodec.encode(TrafficFiles.parse(content, ALPS, null, assumption -> {}))
                    .toString();
        }
        NetworkFile file = NetworkFiles.parse(content, null);
        return switches(file)
                + links(file)
                + file.network().hosts()
                + TrafficCodec.encode(file.demands())
                + file.terminals();
    }

    static String switches(NetworkFile file) {
        return file.network().switches().stream()
                .map(at -> at
                        + at.position()
                                .map(place -> (place.isGeographic() ? "@" : "#") + place)
                                .orElse(""))
                .collect(joining("; "));
    }

    static String links(NetworkFile file) {
        return file.network().cables().stream().map(Samples::describe).collect(joining("; "));
    }

    private static String describe(Cable cable) {
        LinkTraits traits = cable.arcs().get(0).traits();
        return cable
                + (cable.arcs().size() == 1 ? " one-way" : "")
                + (traits.metric() == 1 ? "" : " metric " + traits.metric())
                + (traits.latencyMs() == 0 ? "" : " " + traits.latencyMs() + " ms")
                + (Double.isInfinite(traits.mbps()) ? "" : " " + traits.mbps() + " Mbit/s");
    }

    static void assertRefused(String text, String... parts) {
        assertHolds(assertThrows(BadInputException.class, () -> network(text)).getMessage(), parts);
    }

    static void assertHolds(Object whole, String... parts) {
        for (String part : parts) {
            assertTrue(whole + " lacks " + part, whole.toString().contains(part));
        }
    }
}
