package org.backstop.core.traffic;

import com.google.common.collect.ImmutableBiMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.primitives.Ints;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;

/** The keys of a declaration that say which packets it means, and how their values are written. */
public enum Header {
    ETH_TYPE("ethType"),
    VLAN("vlan"),
    SOURCE_MAC("sourceMac"),
    SOURCE_PREFIX("sourcePrefix"),
    DESTINATION_PREFIX("destinationPrefix"),
    PROTOCOL("protocol"),
    UDP_PORT("udpPort"),
    TCP_PORT("tcpPort"),
    DSCP("dscp");

    private static final ImmutableBiMap<String, Integer> ETH_TYPES =
            ImmutableBiMap.of("goose", 0x88b8, "sv", 0x88ba, "ptp", 0x88f7);
    private static final ImmutableBiMap<String, Integer> PROTOCOLS = ImmutableBiMap.<String, Integer>builder()
            .put("icmp", 1)
            .put("tcp", 6)
            .put("udp", 17)
            .put("gre", 47)
            .put("esp", 50)
            .put("icmpv6", 58)
            .put("ospf", 89)
            .put("sctp", 132)
            .build();
    private static final ImmutableBiMap<String, Integer> CODE_POINTS = codePoints();
    /** Lower values are frame lengths. */
    private static final int FIRST_ETH_TYPE = 0x600;
    /** VLAN tags and MPLS labels, which a switch looks past or takes for Backstop's own. */
    private static final ImmutableSet<Integer> SHIMS = ImmutableSet.of(0x8100, 0x88a8, 0x8847, 0x8848);

    private final String key;

    Header(String key) {
        this.key = key;
    }

    private static ImmutableBiMap<String, Integer> codePoints() {
        ImmutableBiMap.Builder<String, Integer> names =
                ImmutableBiMap.<String, Integer>builder().put("ef", 46);
        IntStream.range(0, 8).forEach(rank -> names.put("cs" + rank, 8 * rank));
        IntStream.rangeClosed(1, 4).forEach(rank -> IntStream.rangeClosed(1, 3)
                .forEach(drop -> names.put("af" + rank + drop, 8 * rank + 2 * drop)));
        return names.build();
    }

    /** Its name in the traffic document. */
    public String key() {
        return key;
    }

    /** Whether a stream of that kind can have it. */
    public boolean fits(StreamKind kind) {
        return this != (kind == StreamKind.GROUP ? DESTINATION_PREFIX : ETH_TYPE);
    }

    /** The words that it takes beside numbers. */
    public Set<String> words() {
        return names().keySet();
    }

    boolean needsIp() {
        return this != ETH_TYPE && this != VLAN && this != SOURCE_MAC;
    }

    private ImmutableBiMap<String, Integer> names() {
        switch (this) {
            case ETH_TYPE:
                return ETH_TYPES;
            case PROTOCOL:
                return PROTOCOLS;
            case DSCP:
                return CODE_POINTS;
            default:
                return ImmutableBiMap.of();
        }
    }

    /** An Integer, a MacAddress or an IpPrefix. */
    Object parse(String text) {
        switch (this) {
            case SOURCE_MAC:
                return Addresses.mac(text)
                        .filter(mac -> !Addresses.isGroup(mac))
                        .orElseThrow(() -> mistake("a unicast Ethernet address", text));
            case SOURCE_PREFIX:
            case DESTINATION_PREFIX:
                return Addresses.prefix(text)
                        .filter(prefix -> !prefix.isMulticast())
                        .orElseThrow(() -> mistake("a unicast prefix such as 192.168.5.0/24 or fd00::/64", text));
            case ETH_TYPE:
                return number(text, FIRST_ETH_TYPE, 0xffff)
                        .filter(type -> !SHIMS.contains(type))
                        .orElseThrow(() -> mistake(
                                "goose, sv, ptp or a number from 0x0600 to 0xffff that is no VLAN or MPLS type", text));
            case VLAN:
                return wholeNumber(text, 0, 4094);
            case PROTOCOL:
                return wholeNumber(text, 1, 255);
            case DSCP:
                return wholeNumber(text, 0, 63);
            default:
                return wholeNumber(text, 1, 0xffff);
        }
    }

    private int wholeNumber(String text, int least, int most) {
        String words = words().isEmpty() ? "" : " or a name such as " + Iterables.get(words(), this == DSCP ? 0 : 1);
        return number(text, least, most)
                .orElseThrow(() -> mistake("a whole number from " + least + " to " + most + words, text));
    }

    private Optional<Integer> number(String text, int least, int most) {
        String folded = Names.fold(text);
        Integer value = folded.startsWith("0x")
                ? Ints.tryParse(folded.substring(2), 16)
                : Ints.tryParse(folded.replaceFirst("\\.0*$", ""));
        return Optional.ofNullable(names().getOrDefault(folded, value)).filter(n -> n >= least && n <= most);
    }

    private BadInputException mistake(String expected, String text) {
        return new BadInputException(key + " must be " + expected + ", not " + Names.quote(text));
    }

    /** A parsed value as the document has it: an Integer or a String. */
    Object write(Object value) {
        if (this != DSCP && names().containsValue(value)) {
            return names().inverse().get(value);
        }
        if (this == ETH_TYPE) {
            return String.format("0x%04x", (Integer) value);
        }
        return value instanceof Integer ? value : value.toString().toLowerCase(Locale.ROOT);
    }
}
