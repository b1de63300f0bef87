package org.backstop.core.scheme;

import com.google.common.collect.Iterables;
import java.util.Arrays;
import java.util.Collection;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.backstop.core.edge.Tag;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Rule;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.flow.criteria.Criterion;
import org.onosproject.net.flow.criteria.EthCriterion;
import org.onosproject.net.flow.instructions.L2ModificationInstruction.L2SubType;
import org.onosproject.net.flow.instructions.L2ModificationInstruction.ModEtherInstruction;
import org.onosproject.net.group.GroupDescription;

/** The tags that some rules and groups match or write. Rules whose tags differ cannot touch each other's packets. */
final class TagUse {
    private static final long ADDRESS = (1L << 48) - 1;
    /** A tag's flag does not change whose it is. */
    private static final long NAME = ADDRESS & ~Tag.FLAG;

    /** Sorted. */
    private final long[] names;
    /** Whether a rule in transit matches more than one name. */
    final boolean matchesAny;

    TagUse(Collection<Rule> rules, Collection<GroupDescription> groups) {
        LongStream.Builder found = LongStream.builder();
        boolean any = false;
        for (Rule rule : rules) {
            TrafficSelector match = rule.flow().selector();
            EthCriterion tag = (EthCriterion) Optional.ofNullable(match.getCriterion(Criterion.Type.ETH_DST))
                    .orElseGet(() -> match.getCriterion(Criterion.Type.ETH_DST_MASKED));
            if (tag != null && Layout.isTag(tag.mac())) {
                if (tag.mask() == null || (tag.mask().toLong() & NAME) == NAME) {
                    found.add(tag.mac().toLong() & NAME);
                } else {
                    any = true;
                }
            }
            addWritten(rule.flow().treatment(), found);
        }
        groups.forEach(group -> group.buckets().buckets().forEach(bucket -> addWritten(bucket.treatment(), found)));
        this.names = found.build().sorted().distinct().toArray();
        this.matchesAny = any;
    }

    private static void addWritten(TrafficTreatment actions, LongStream.Builder found) {
        for (ModEtherInstruction write : Iterables.filter(actions.allInstructions(), ModEtherInstruction.class)) {
            if (write.subtype() == L2SubType.ETH_DST && Layout.isTag(write.mac())) {
                found.add(write.mac().toLong() & NAME);
            }
        }
    }

    boolean isEmpty() {
        return names.length == 0;
    }

    boolean overlaps(TagUse other) {
        for (long name : names) {
            if (Arrays.binarySearch(other.names, name) >= 0) {
                return true;
            }
        }
        return false;
    }

    /** Whether no two of them have a tag in common. */
    static boolean areApart(Collection<TagUse> uses) {
        long[] all = uses.stream()
                .flatMapToLong(use -> Arrays.stream(use.names))
                .sorted()
                .toArray();
        return IntStream.range(1, all.length).allMatch(i -> all[i - 1] != all[i]);
    }
}
