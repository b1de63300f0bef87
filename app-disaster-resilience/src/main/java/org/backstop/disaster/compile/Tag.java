package org.backstop.disaster.compile;

import static java.util.stream.Collectors.toList;

import java.util.List;
import java.util.stream.IntStream;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.disaster.plan.Destination;
import org.onlab.packet.MacAddress;
import org.onosproject.net.flow.TrafficSelector;

/**
 * What stands in a packet's Ethernet destination on its way: the app's prefix, 17 bits that name its routes, and 7 bits
 * for its progress. ONOS can match parts of an address but not of a label, which is why progress is kept here.
 */
final class Tag {
    private static final int PROGRESS_BITS = Integer.bitCount(Destination.MOST_PROGRESS);
    private static final long NAMES = (1L << (24 - PROGRESS_BITS)) - 1;
    private static final long WHOLE = (1L << 48) - 1;

    private final long bits;

    /** The name is a label's number: an app has fewer than 2^17 labels, all in a row, so their low bits differ. */
    Tag(ProgramBuilder program, String key) {
        bits = program.layout().tagPrefix().toLong()
                | (program.label("tag " + key).toInt() & NAMES) << PROGRESS_BITS;
    }

    /** Of a packet that has passed no signpost. */
    MacAddress address() {
        return address(0);
    }

    MacAddress address(int progress) {
        return MacAddress.valueOf(bits | progress);
    }

    /** Labelled packets with this tag, whatever their progress. */
    TrafficSelector.Builder labelled() {
        return range(0, PROGRESS_BITS);
    }

    /** Matches that together take the packets with less than this progress: one for each bit that is set in it. */
    List<TrafficSelector> below(int progress) {
        return IntStream.range(0, PROGRESS_BITS)
                .filter(bit -> (progress >> bit & 1) == 1)
                .mapToObj(bit -> range(progress >> (bit + 1) << (bit + 1), bit).build())
                .collect(toList());
    }

    /** A switch reports a full mask as none, and ONOS would take that for another rule. */
    private TrafficSelector.Builder range(int first, int freeBits) {
        return freeBits == 0
                ? Rules.labelled().matchEthDst(address(first))
                : Rules.labelled().matchEthDstMasked(address(first), MacAddress.valueOf(WHOLE >> freeBits << freeBits));
    }
}
