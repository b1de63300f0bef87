package org.backstop.core.traffic;

import com.google.common.net.InetAddresses;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.onlab.packet.Ip4Address;
import org.onlab.packet.MacAddress;

/** Tells addresses from names, without asking a name server. */
final class Addresses {
    private static final Pattern HOST_ID = Pattern.compile("(\\p{XDigit}{2}(?::\\p{XDigit}{2}){5})(/(None|-?\\d+))?");

    private Addresses() {}

    static Optional<Ip4Address> ipv4(String text) {
        boolean fine = !text.contains(":") && InetAddresses.isInetAddress(text);
        return fine ? Optional.of(Ip4Address.valueOf(text)) : Optional.empty();
    }

    static boolean isIpv6(String text) {
        return text.contains(":") && InetAddresses.isInetAddress(text);
    }

    /** The MAC address in an ONOS host id, whose VLAN part may be left out. */
    static Optional<MacAddress> hostId(String text) {
        Matcher matcher = HOST_ID.matcher(text);
        return matcher.matches() ? Optional.of(MacAddress.valueOf(matcher.group(1))) : Optional.empty();
    }
}
