package org.backstop.membership.learn;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.traffic.LearnRange;
import org.onlab.packet.IpAddress;
import org.onlab.packet.IpPrefix;

/** The groups that are learnt: the operator's ranges without the link-local groups in them, on certain VLANs. */
public final class Ranges {
    /** Nothing is learnt. */
    public static final Ranges NONE = new Ranges(List.of(), Set.of());

    private final List<LearnRange> narrowestFirst;
    private final Set<Integer> vlans;

    /** Untagged frames are learnt beside those VLANs. */
    public Ranges(List<LearnRange> ranges, Set<Integer> vlans) {
        this.vlans = ImmutableSet.<Integer>builder().add(0).addAll(vlans).build();
        this.narrowestFirst = ranges.stream()
                .sorted(Comparator.comparingInt(range -> -range.groups().prefixLength()))
                .collect(toList());
    }

    public boolean isEmpty() {
        return narrowestFirst.isEmpty();
    }

    /** With 0 for untagged and priority-tagged frames. */
    public Set<Integer> vlans() {
        return vlans;
    }

    /** Whether any group of that version of IP is learnt. If none is, IGMP or MLD is left to other apps. */
    public boolean has(IpAddress.Version version) {
        return narrowestFirst.stream().anyMatch(range -> range.groups().version() == version);
    }

    /** The narrowest range that holds the group. */
    public Optional<LearnRange> find(IpAddress group) {
        return narrowestFirst.stream()
                .filter(range -> range.groups().contains(group))
                .findFirst()
                .filter(range -> !LearnRange.isLinkLocal(group.toIpPrefix()));
    }

    public boolean holds(Sender sender) {
        return vlans.contains(sender.vlan()) && find(sender.group()).isPresent();
    }

    /** Prefixes that hold the learnt groups and no others. */
    public List<IpPrefix> prefixes() {
        List<IpPrefix> prefixes = new ArrayList<>();
        narrowestFirst.forEach(range -> split(range.groups(), prefixes));
        return prefixes;
    }

    private static void split(IpPrefix prefix, List<IpPrefix> into) {
        if (LearnRange.LINK_LOCAL.stream().noneMatch(local -> prefix.contains(local) || local.contains(prefix))) {
            into.add(prefix);
        } else if (!LearnRange.isLinkLocal(prefix)) {
            int length = prefix.prefixLength();
            byte[] upper = prefix.address().toOctets();
            upper[length / Byte.SIZE] |= (byte) (0x80 >> (length % Byte.SIZE));
            split(IpPrefix.valueOf(prefix.address(), length + 1), into);
            split(IpPrefix.valueOf(prefix.version(), upper, length + 1), into);
        }
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Ranges
                && narrowestFirst.equals(((Ranges) other).narrowestFirst)
                && vlans.equals(((Ranges) other).vlans);
    }

    @Override
    public int hashCode() {
        return narrowestFirst.hashCode();
    }
}
