package org.backstop.formats.read;

import static java.util.stream.Collectors.joining;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.backstop.core.net.Network;
import org.backstop.core.text.BadInputException;

/** A benchmark: what reading a file of ten times the size costs, and how soon one past the limits is refused. */
public final class Growth {
    private static final ThreadMXBean THREAD = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private static final int SMALL = 1500;
    private static final int ROUNDS = 5;

    private Growth() {}

    /** The arguments name the formats; all are measured if there are none. */
    public static void main(String[] args) {
        Map<String, IntFunction<String>> networks = new LinkedHashMap<>();
        networks.put("DOT", n -> "graph {\n" + ring(n, "s@ -- s# [weight=2];\n") + "}");
        networks.put(
                "containerlab",
                n -> "topology:\n  nodes:\n" + ring(n, "    s@: {kind: ceos}\n") + "  links:\n"
                        + ring(n, "    - endpoints: [s@:e1, s#:e2]\n"));
        networks.put(
                "MiniEdit",
                n -> "{\"switches\": [" + ring(n, "{\"number\": \"@\", \"opts\": {}},\n") + "], \"links\": ["
                        + ring(n, "{\"src\": \"s@\", \"dest\": \"s#\"},\n") + "]}");
        networks.put(
                "networkx 1.x",
                n -> "{\"graph\": [], \"nodes\": [" + ring(n, "{\"id\": \"s@\"},\n") + "], \"links\": ["
                        + ring(n, "{\"source\": @, \"target\": #},\n") + "]}");
        networks.put("Rocketfuel", n -> ring(n, "A,+B@ A,+B# 2\nA,+B# A,+B@ 2\n"));
        networks.put(
                "REPETITA",
                n -> "NODES " + n + "\nlabel x y\n" + ring(n, "s@ 1 1\n") + "EDGES " + n
                        + "\nlabel src dest weight bw delay\n" + ring(n, "e @ # 1 1 1\n"));
        Map<String, IntFunction<String>> traffic = new LinkedHashMap<>();
        traffic.put("REPETITA demands", n -> "DEMANDS " + n + "\nlabel src dest bw\n" + ring(n, "d @ # 5\n"));
        traffic.put("matrix", Growth::matrix);
        traffic.put("SCD", n -> scd(n / 3));
        if (args.length > 0) {
            List.of(networks, traffic).forEach(formats -> formats.keySet().retainAll(List.of(args)));
        }
        networks.forEach((format, text) -> measure(format, text, false));
        traffic.forEach((format, text) -> measure(format, text, true));
    }

    /** The piece once for each of n nodes, with its number for {@code @} and the next one's for {@code #}. */
    private static String ring(int n, String piece) {
        return IntStream.range(0, n)
                .mapToObj(i -> piece.replace("@", "" + (i + 1) % n).replace("#", "" + (i + 2) % n))
                .collect(joining());
    }

    private static String matrix(int n) {
        int side = (int) Math.round(Math.sqrt(2.0 * n));
        return ring(side, ",s@") + "\n" + ring(side, "s@" + ",5".repeat(side) + "\n");
    }

    private static String scd(int n) {
        String signal = "ldInst='L' lnClass='PTRC' lnInst='1' doName='Tr'";
        return "<SCL><Communication><SubNetwork>"
                + ring(
                        n,
                        "<ConnectedAP iedName='i@'><GSE ldInst='L' cbName='G'><Address>"
                                + "<P type='MAC-Address'>01-0C-CD-01-00-01</P></Address></GSE></ConnectedAP>\n")
                + "</SubNetwork></Communication>"
                + ring(
                        n,
                        "<IED name='i@'><LDevice inst='L'><LN0><DataSet name='D'><FCDA " + signal + "/></DataSet>"
                                + "<ExtRef iedName='i#' " + signal + "/><GSEControl name='G' datSet='D'/>"
                                + "</LN0></LDevice></IED>\n")
                + "</SCL>";
    }

    private static void measure(String format, IntFunction<String> text, boolean traffic) {
        byte[] small = text.apply(SMALL).getBytes(StandardCharsets.UTF_8);
        byte[] large = text.apply(10 * SMALL).getBytes(StandardCharsets.UTF_8);
        double[] least = {Double.MAX_VALUE, Double.MAX_VALUE, Double.MAX_VALUE, Double.MAX_VALUE};
        for (int round = 0; round < 2 * ROUNDS; round++) {
            boolean big = round % 2 == 0;
            long time = THREAD.getCurrentThreadCpuTime();
            long bytes = allocated();
            // The small file is read ten times, so that both are timed over the same span.
            for (int i = 0; i < (big ? 1 : 10); i++) {
                read(big ? large : small, traffic);
            }
            int at = big ? 0 : 2;
            least[at] = Math.min(least[at], (double) (THREAD.getCurrentThreadCpuTime() - time));
            least[at + 1] = Math.min(least[at + 1], (double) (allocated() - bytes));
        }
        byte[] huge = text.apply(70 * SMALL).getBytes(StandardCharsets.UTF_8);
        long start = THREAD.getCurrentThreadCpuTime();
        String refusal = "NOT REFUSED";
        try {
            read(huge, traffic);
        } catch (BadInputException e) {
            refusal = e.getMessage();
        }
        System.out.printf(
                "%-17s bytes x%.1f, time x%.1f, allocation x%.1f; %.1f MB refused in %.1f s: %s%n",
                format,
                (double) large.length / small.length,
                10 * least[0] / least[2],
                10 * least[1] / least[3],
                huge.length / 1e6,
                (THREAD.getCurrentThreadCpuTime() - start) / 1e9,
                refusal);
    }

    private static long allocated() {
        return THREAD.getThreadAllocatedBytes(Thread.currentThread().getId());
    }

    private static void read(byte[] content, boolean traffic) {
        if (traffic) {
            TrafficFiles.parse(content, TrafficFiles.bare(Network.builder().build()), null, assumption -> {});
        } else {
            NetworkFiles.parse(content, null);
        }
    }
}
