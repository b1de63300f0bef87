package org.backstop.core.traffic;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.onlab.packet.IpPrefix;

/** A range of IPv4 or IPv6 groups that become streams when a host joins them, and what those streams get. Immutable. */
public final class LearnRange {
    /** The groups that never leave their link, and are never learnt: IPv6's are those of scopes 0 to 2. */
    public static final ImmutableList<IpPrefix> LINK_LOCAL = java.util.stream.Stream.concat(
                    java.util.stream.Stream.of("224.0.0.0/24"),
                    IntStream.range(0, 16 * 3).mapToObj(n -> String.format("ff%x%x::/16", n / 3, n % 3)))
            .map(IpPrefix::valueOf)
            .collect(toImmutableList());

    private final IpPrefix groups;
    private final String scheme;
    private final Double mbps;
    private final Double maxDelayMs;

    private LearnRange(IpPrefix groups, String scheme, Double mbps, Double maxDelayMs) {
        this.groups = groups;
        this.scheme = scheme;
        this.mbps = mbps;
        this.maxDelayMs = maxDelayMs;
    }

    /**
     * A range, from a prefix or a single group. The other arguments are null where they are not given.
     *
     * @throws BadInputException if any is mistaken
     */
    public static LearnRange of(String groups, String scheme, Double mbps, Double maxDelayMs) {
        IpPrefix prefix = Addresses.prefix(groups.strip())
                .filter(IpPrefix::isMulticast)
                .orElseThrow(() -> mistake(groups, "it must be a multicast prefix such as 239.2.0.0/16 or ff3e::/32"));
        if (isLinkLocal(prefix)) {
            throw mistake(groups, "link-local groups are never learnt; declare them as groups");
        }
        if (scheme != null && scheme.isBlank()) {
            throw mistake(groups, "its scheme is empty");
        }
        requirePositive(groups, "mbps", mbps);
        requirePositive(groups, "maxDelayMs", maxDelayMs);
        return new LearnRange(prefix, scheme == null ? null : Names.fold(scheme), mbps, maxDelayMs);
    }

    private static void requirePositive(String groups, String key, Double value) {
        if (value != null && !(Double.isFinite(value) && value > 0)) {
            throw mistake(groups, key + " must be a positive number, not " + value);
        }
    }

    static BadInputException mistake(Object groups, String cause) {
        return new BadInputException("learn range " + Names.quote(groups.toString()) + ": " + cause);
    }

    /** Whether all groups of the prefix are {@link #LINK_LOCAL}. */
    public static boolean isLinkLocal(IpPrefix prefix) {
        return LINK_LOCAL.stream().anyMatch(local -> local.contains(prefix));
    }

    public IpPrefix groups() {
        return groups;
    }

    public Optional<String> scheme() {
        return Optional.ofNullable(scheme);
    }

    public Optional<Double> mbps() {
        return Optional.ofNullable(mbps);
    }

    public Optional<Double> maxDelayMs() {
        return Optional.ofNullable(maxDelayMs);
    }

    /** The stream with this range's scheme, bandwidth and delay budget. */
    public StreamSpec applyTo(StreamSpec learnt) {
        StreamSpec spec = scheme == null ? learnt : learnt.withScheme(scheme);
        spec = mbps == null ? spec : spec.withMbps(mbps);
        return maxDelayMs == null ? spec : spec.withMaxDelayMs(maxDelayMs);
    }

    private List<Object> fields() {
        return Arrays.asList(groups, scheme, mbps, maxDelayMs);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof LearnRange && fields().equals(((LearnRange) other).fields());
    }

    @Override
    public int hashCode() {
        return groups.hashCode();
    }

    @Override
    public String toString() {
        return groups.toString();
    }
}
