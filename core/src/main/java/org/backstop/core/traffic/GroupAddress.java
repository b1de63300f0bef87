package org.backstop.core.traffic;

import java.nio.ByteBuffer;
import java.util.Optional;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.onlab.packet.IpAddress;
import org.onlab.packet.MacAddress;

/** The IPv4, IPv6 or Ethernet multicast address to which a group's source sends. */
public final class GroupAddress {
    private final IpAddress ip;
    private final MacAddress mac;

    private GroupAddress(IpAddress ip, MacAddress mac) {
        this.ip = ip;
        this.mac = mac;
    }

    /** The address must be a multicast one. */
    public static GroupAddress of(IpAddress ip) {
        byte[] octets = ip.toOctets();
        long last = Integer.toUnsignedLong(ByteBuffer.wrap(octets).getInt(octets.length - Integer.BYTES));
        return new GroupAddress(
                ip, MacAddress.valueOf(ip.isIp4() ? 0x01005e000000L | (last & 0x7fffff) : 0x333300000000L | last));
    }

    /** Reads any usual spelling; throws {@link BadInputException} for anything but a multicast address. */
    public static GroupAddress parse(String text) {
        Optional<IpAddress> ip = Addresses.ip(text);
        if (ip.isPresent()) {
            if (!ip.get().isMulticast()) {
                throw new BadInputException(text + " is a unicast address; a group needs one in "
                        + (ip.get().isIp4() ? "224.0.0.0/4" : "ff00::/8") + ", or declare a demand");
            }
            return of(ip.get());
        }
        MacAddress mac = Addresses.mac(text)
                .orElseThrow(
                        () -> new BadInputException(Names.quote(text) + " is not an IPv4, IPv6 or Ethernet address"));
        if (!Addresses.isGroup(mac)) {
            throw new BadInputException(text + " is a unicast address; a group needs one whose first byte is odd");
        }
        return new GroupAddress(null, mac);
    }

    /** Empty for an Ethernet group. */
    public Optional<IpAddress> ip() {
        return Optional.ofNullable(ip);
    }

    /** The Ethernet destination of the group's frames. */
    public MacAddress mac() {
        return mac;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof GroupAddress && toString().equals(other.toString());
    }

    @Override
    public int hashCode() {
        return mac.hashCode();
    }

    @Override
    public String toString() {
        return ip == null ? Addresses.text(mac) : ip.toString();
    }
}
