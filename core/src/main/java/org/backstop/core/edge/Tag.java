package org.backstop.core.edge;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.stream.Collectors.toList;

import java.util.List;
import java.util.stream.IntStream;
import org.onlab.packet.MacAddress;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.TrafficSelector;

/**
 * Whose packet this is. A tag rides in the Ethernet destination. Beside its name it has a flag, and a {@linkplain
 * Transport#countingTag counting tag} has a counter too; both start at 0. Some methods give a set of tags, which can
 * be matched but not written.
 */
public final class Tag {
    /** The highest value of a counter. */
    public static final int MOST_COUNT = 127;

    static final int COUNTER_BITS = Integer.bitCount(MOST_COUNT);
    static final long WHOLE = (1L << 48) - 1;
    /** The flag's bit in the address. The third byte holds the encapsulation, this flag and the app's slot. */
    public static final long FLAG = 0x08L << 24;

    private final long bits;
    private final long mask;
    private final long counter;

    /** The last argument is the mask of the counter's bits, or 0. */
    Tag(long bits, long mask, long counter) {
        this.bits = bits & mask;
        this.mask = mask;
        this.counter = counter;
    }

    public Tag withFlag(boolean set) {
        return new Tag(set ? bits | FLAG : bits & ~FLAG, mask | FLAG, counter);
    }

    public Tag withCount(int count) {
        checkArgument(count >= 0 && count <= counter, "count %s", count);
        return new Tag((bits & ~counter) | count, mask | counter, counter);
    }

    /** The tags of this name, whatever their flag and counter. */
    public Tag inAnyState() {
        return new Tag(bits, mask & ~FLAG & ~counter, counter);
    }

    /** Sets that together hold the tags of this name with a lower count: one for each bit that is set in it. */
    public List<Tag> below(int count) {
        Tag limit = inAnyState().withCount(count);
        return IntStream.range(0, COUNTER_BITS)
                .filter(bit -> (count >> bit & 1) == 1)
                .mapToObj(bit -> new Tag(limit.bits ^ (1L << bit), limit.mask >> bit << bit, counter))
                .collect(toList());
    }

    MacAddress address() {
        checkState(mask == WHOLE, "a set of tags cannot be written");
        return MacAddress.valueOf(bits);
    }

    /** A switch reports a full mask as none, and ONOS would take that for another rule. */
    TrafficSelector.Builder match() {
        TrafficSelector.Builder match = DefaultTrafficSelector.builder();
        return mask == WHOLE
                ? match.matchEthDst(address())
                : match.matchEthDstMasked(MacAddress.valueOf(bits), MacAddress.valueOf(mask));
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Tag && bits == ((Tag) other).bits && mask == ((Tag) other).mask;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(bits);
    }
}
