package org.backstop.live.plan;

import com.google.common.base.Splitter;
import com.google.common.collect.Streams;
import com.google.common.net.InetAddresses;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.backstop.core.net.Endpoint;
import org.backstop.core.scheme.Gap;
import org.backstop.core.settings.Settings;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.Stream;
import org.onlab.packet.IpAddress;
import org.onlab.packet.MacAddress;

/**
 * How the senders with two ports use them, as the operator has declared it. The network cannot tell: a bond that takes
 * turns fills both ports' counters just as a PRP node does.
 */
final class Senders {
    private static final String BOTH = "sendOnBothPorts";
    private static final String EITHER = "sendOnEitherPort";
    private static final String ALL = "all";

    /** By an IP or Ethernet address, or {@link #ALL}, the setting that lists it. */
    private final Map<Object, String> listed = new HashMap<>();

    /** Throws {@link BadInputException} if a setting is wrong. */
    Senders(Settings settings) {
        for (String setting : List.of(BOTH, EITHER)) {
            for (String host : Splitter.on(',').trimResults().omitEmptyStrings().split(settings.text(setting))) {
                if (!host.equals("none")
                        && !listed.computeIfAbsent(parse(host, settings, setting), same -> setting)
                                .equals(setting)) {
                    throw new BadInputException(
                            Names.quote(host) + " is in both " + BOTH + " and " + EITHER + "; take it out of one");
                }
            }
        }
    }

    private static Object parse(String host, Settings settings, String setting) {
        if (host.equals(ALL)) {
            return ALL;
        }
        if (host.matches("(\\p{XDigit}{2}:){5}\\p{XDigit}{2}")) {
            return MacAddress.valueOf(host);
        }
        if (InetAddresses.isInetAddress(host)) {
            return IpAddress.valueOf(host);
        }
        throw settings.mistake(setting, "none, all, or hosts' IP or Ethernet addresses with commas between them");
    }

    private Optional<String> settingFor(Endpoint host) {
        return Streams.concat(host.mac().stream(), host.addresses().stream(), List.of(ALL).stream())
                .map(listed::get)
                .filter(Objects::nonNull)
                .findFirst();
    }

    /** The stream, but without its twin if that is what its sender's other port sends in its stead. */
    Stream asCarried(Stream stream) {
        boolean takesTurns = stream.source().locations().size() > 1
                && settingFor(stream.source()).equals(Optional.of(EITHER));
        return takesTurns ? stream.withoutTwin() : stream;
    }

    /** A gap if its protection rests on a sender using both ports at once, and nobody has said that it does. */
    Optional<Gap> gap(Stream stream) {
        Endpoint source = stream.source();
        if (source.locations().size() == 1
                || stream.isFromSecondPort()
                || settingFor(source).isPresent()) {
            return Optional.empty();
        }
        return Optional.of(Gap.degraded(
                stream,
                "its sender " + source
                        + " has two ports, and only one copy travels unless it sends on both;"
                        + " list it in live-live's setting "
                        + BOTH + " (as for PRP) or " + EITHER + " (as for a bond)"));
    }
}
