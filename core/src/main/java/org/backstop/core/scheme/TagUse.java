package org.backstop.core.scheme;

import com.google.common.hash.Hashing;
import com.google.common.primitives.Longs;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.LongConsumer;
import org.backstop.core.edge.Tag;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Rule;
import org.backstop.core.traffic.Stream;
import org.onlab.packet.IpPrefix;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.flow.criteria.Criterion;
import org.onosproject.net.flow.criteria.EthCriterion;
import org.onosproject.net.flow.criteria.IPCriterion;
import org.onosproject.net.flow.criteria.MetadataCriterion;
import org.onosproject.net.flow.criteria.MplsCriterion;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.flow.instructions.L2ModificationInstruction.L2SubType;
import org.onosproject.net.flow.instructions.L2ModificationInstruction.ModEtherInstruction;
import org.onosproject.net.group.GroupDescription;

/**
 * The marks by which some rules tell packets apart, and those that they give to packets. A mark is a tag, a label, a
 * value of the metadata, or a pair of IP addresses. Each rule in transit is <em>guarded</em> by one mark that it
 * matches, and cannot touch a packet that lacks it.
 */
final class TagUse {
    private static final long ADDRESS = (1L << 48) - 1;
    private static final long LABEL = 1;
    private static final long METADATA = 2;
    private static final long ADDRESSES = 3;
    /** Where a tag holds the number of its encapsulation. Those of two encapsulations share no other mark either. */
    private static final int CARRIER_SHIFT = 28;

    private static final int CARRIERS = 16;

    /** Sorted. */
    final long[] marks;
    /** For each mark, the sum of the hashes of the rules that it guards; 0 if there are none. */
    final long[] digests;
    /** Whether some rule in transit has no guard. */
    final boolean matchesAny;

    /** The bits of a tag that say whose it is. */
    private final long nameBits;

    /** The streams are those whose packets the rules carry. */
    TagUse(
            Collection<Rule> rules,
            Collection<GroupDescription> groups,
            Collection<Stream> streams,
            boolean countingTags) {
        this.nameBits = ADDRESS & ~Tag.FLAG & ~(countingTags ? Tag.MOST_COUNT : 0L);
        Map<Long, Long> found = new HashMap<>();
        Set<Long> written = new HashSet<>();
        BitSet carriers = new BitSet();
        LongConsumer tagged = tag -> {
            found.putIfAbsent(tag & nameBits, 0L);
            carriers.set(carrier(tag));
        };
        boolean any = false;
        for (Rule rule : rules) {
            EthCriterion tag = tagOf(rule);
            if (tag != null) {
                OptionalLong guard = guardOf(rule);
                guard.ifPresent(mark -> found.merge(mark, mix(rule.hashCode(), 1), Long::sum));
                any |= guard.isEmpty();
                carriers.set(carrier(tag.mac().toLong()));
            }
            addWritten(rule.treatment(), tagged, written);
        }
        groups.forEach(
                group -> group.buckets().buckets().forEach(bucket -> addWritten(bucket.treatment(), tagged, written)));
        for (Stream stream : streams) {
            stream.sample()
                    .source()
                    .ifPresent(from -> stream.sample().destination().ifPresent(to -> written.add(addresses(from, to))));
        }
        carriers.stream().forEach(carrier -> written.forEach(mark -> found.putIfAbsent(mix(mark, carrier), 0L)));
        this.marks = Longs.toArray(found.keySet());
        Arrays.sort(marks);
        this.digests = Arrays.stream(marks).map(found::get).toArray();
        this.matchesAny = any;
    }

    private static long mix(long value, long kind) {
        long mixed = (value + kind * 0x9e3779b97f4a7c15L) * 0xbf58476d1ce4e5b9L;
        return (mixed ^ (mixed >>> 31)) * 0x94d049bb133111ebL;
    }

    private static int carrier(long tag) {
        return (int) (tag >>> CARRIER_SHIFT) % CARRIERS;
    }

    private static long addresses(IpPrefix from, IpPrefix to) {
        return mix(
                Hashing.murmur3_128()
                        .newHasher()
                        .putBytes(from.address().toOctets())
                        .putBytes(to.address().toOctets())
                        .hash()
                        .asLong(),
                ADDRESSES);
    }

    /** Null for a rule that takes packets from a host. */
    private static EthCriterion tagOf(Rule rule) {
        TrafficSelector match = rule.selector();
        Criterion exact = match.getCriterion(Criterion.Type.ETH_DST);
        EthCriterion tag = (EthCriterion) (exact != null ? exact : match.getCriterion(Criterion.Type.ETH_DST_MASKED));
        return tag != null && Layout.isTag(tag.mac()) ? tag : null;
    }

    /** Empty for a rule that takes packets from a host, or that may match any stream's. */
    OptionalLong guardOf(Rule rule) {
        EthCriterion tag = tagOf(rule);
        if (tag == null) {
            return OptionalLong.empty();
        }
        if (tag.mask() == null || (tag.mask().toLong() & nameBits) == nameBits) {
            return OptionalLong.of(tag.mac().toLong() & nameBits);
        }
        OptionalLong other = otherGuard(rule.selector());
        return other.isEmpty()
                ? other
                : OptionalLong.of(mix(other.getAsLong(), carrier(tag.mac().toLong())));
    }

    private static OptionalLong otherGuard(TrafficSelector match) {
        EthCriterion source = (EthCriterion) match.getCriterion(Criterion.Type.ETH_SRC);
        if (source != null && Layout.labelIn(source.mac()).isPresent()) {
            return OptionalLong.of(mix(Layout.labelIn(source.mac()).getAsInt(), LABEL));
        }
        MplsCriterion shim = (MplsCriterion) match.getCriterion(Criterion.Type.MPLS_LABEL);
        if (shim != null) {
            return OptionalLong.of(mix(shim.label().toInt(), LABEL));
        }
        MetadataCriterion metadata = (MetadataCriterion) match.getCriterion(Criterion.Type.METADATA);
        if (metadata != null && metadata.metadata() != 0) {
            return OptionalLong.of(mix(metadata.metadata(), METADATA));
        }
        IpPrefix from = host(match, Criterion.Type.IPV4_SRC, Criterion.Type.IPV6_SRC);
        IpPrefix to = host(match, Criterion.Type.IPV4_DST, Criterion.Type.IPV6_DST);
        return from == null || to == null ? OptionalLong.empty() : OptionalLong.of(addresses(from, to));
    }

    /** Null unless the match names one address. */
    private static IpPrefix host(TrafficSelector match, Criterion.Type four, Criterion.Type six) {
        IPCriterion ip = (IPCriterion) match.getCriterion(match.getCriterion(four) != null ? four : six);
        return ip != null && ip.ip().equals(ip.ip().address().toIpPrefix()) ? ip.ip() : null;
    }

    private static void addWritten(TrafficTreatment actions, LongConsumer tagged, Set<Long> others) {
        for (Instruction action : actions.allInstructions()) {
            Layout.labelWrittenBy(action).ifPresent(label -> others.add(mix(label, LABEL)));
            if (action instanceof ModEtherInstruction) {
                ModEtherInstruction write = (ModEtherInstruction) action;
                if (write.subtype() == L2SubType.ETH_DST && Layout.isTag(write.mac())) {
                    tagged.accept(write.mac().toLong());
                }
            }
        }
        if (actions.writeMetadata() != null) {
            others.add(mix(actions.writeMetadata().metadata(), METADATA));
        }
    }

    boolean has(long mark) {
        return Arrays.binarySearch(marks, mark) >= 0;
    }
}
