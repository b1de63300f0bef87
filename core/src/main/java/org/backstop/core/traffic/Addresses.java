package org.backstop.core.traffic;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import com.google.common.net.InetAddresses;
import com.google.common.primitives.Ints;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.onlab.packet.IpAddress;
import org.onlab.packet.IpPrefix;
import org.onlab.packet.MacAddress;

/** Tells addresses from names, without asking a name server. */
final class Addresses {
    private static final Pattern HOST_ID =
            Pattern.compile("(\\p{XDigit}{2}(?::\\p{XDigit}{2}){5})(?:/(None|-?\\d{1,4}))?");
    private static final Pattern MAC = Pattern.compile(
            "\\p{XDigit}{1,2}([:-]\\p{XDigit}{1,2}){5}|\\p{XDigit}{4}([.-]\\p{XDigit}{4}){2}|\\p{XDigit}{12}");

    private Addresses() {}

    /** An IPv4 or IPv6 address, the latter perhaps in brackets. */
    static Optional<IpAddress> ip(String text) {
        String bare = text.replaceFirst("^\\[(.*:.*)]$", "$1");
        return InetAddresses.isInetAddress(bare)
                ? Optional.of(IpAddress.valueOf(InetAddresses.forString(bare)))
                : Optional.empty();
    }

    /** A prefix, or an address that stands for itself alone. */
    static Optional<IpPrefix> prefix(String text) {
        int slash = text.indexOf('/');
        if (slash < 0) {
            return ip(text).map(IpAddress::toIpPrefix);
        }
        Integer length = Ints.tryParse(text.substring(slash + 1));
        return ip(text.substring(0, slash))
                .filter(address -> length != null
                        && length >= 0
                        && length <= address.toIpPrefix().prefixLength())
                .map(address -> IpPrefix.valueOf(address, length));
    }

    /** An Ethernet address with colons, hyphens, Cisco's dots or nothing between its bytes. */
    static Optional<MacAddress> mac(String text) {
        if (!MAC.matcher(text).matches()) {
            return Optional.empty();
        }
        List<String> parts = Splitter.onPattern("[:.-]").splitToList(text);
        String digits =
                parts.stream().map(part -> Strings.padStart(part, 2, '0')).collect(joining());
        return Optional.of(MacAddress.valueOf(Long.parseLong(digits, 16)));
    }

    /** The MAC address in an ONOS host id, whose VLAN part may be left out. */
    static Optional<MacAddress> hostId(String text) {
        Matcher matcher = HOST_ID.matcher(text);
        return matcher.matches() ? Optional.of(MacAddress.valueOf(matcher.group(1))) : Optional.empty();
    }

    /** The VLAN in an ONOS host id, if it has that part; 0 for none. */
    static Optional<Integer> hostVlan(String text) {
        Matcher matcher = HOST_ID.matcher(text);
        return Optional.ofNullable(matcher.matches() ? matcher.group(2) : null)
                .map(vlan -> vlan.equals("None") ? 0 : Math.max(0, Integer.parseInt(vlan)));
    }

    /** Whether the group bit is set, as it is for broadcast too. */
    static boolean isGroup(MacAddress address) {
        return (address.toLong() >> 40 & 1) == 1;
    }

    static String text(MacAddress address) {
        return address.toString().toLowerCase(Locale.ROOT);
    }

    static String family(IpAddress.Version version) {
        return version == IpAddress.Version.INET ? "IPv4" : "IPv6";
    }
}
