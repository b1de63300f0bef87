package org.backstop.core.edge;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.backstop.core.traffic.Classifier;
import org.backstop.core.traffic.Stream;
import org.onlab.packet.MacAddress;

/**
 * Which streams of one scheme may travel under the same tag. The last switch must then tell them apart by their IP
 * addresses, to know whom to give a packet to and which Ethernet addresses to put back.
 */
public final class SharedTags {
    private final Set<String> apart = new HashSet<>();

    public SharedTags(List<Stream> streams) {
        Map<Classifier, List<Stream>> byAddresses = new HashMap<>();
        Map<MacAddress, List<Stream>> wide = new HashMap<>();
        for (Stream stream : streams) {
            if (stream.classifier().isBetweenTwoAddresses()) {
                byAddresses
                        .computeIfAbsent(stream.classifier().addresses(), same -> new ArrayList<>(1))
                        .add(stream);
            } else {
                apart.add(stream.name());
                wide.computeIfAbsent(stream.destinationMac(), same -> new ArrayList<>())
                        .add(stream);
            }
        }
        byAddresses.forEach((addresses, alike) -> {
            Stream first = alike.get(0);
            boolean clear = alike.stream().allMatch(other -> leaveAlike(first, other))
                    && wide.getOrDefault(first.destinationMac(), List.of()).stream()
                            .noneMatch(other -> other.classifier().addresses().overlaps(addresses));
            if (!clear) {
                alike.forEach(stream -> apart.add(stream.name()));
            }
        });
    }

    private static boolean leaveAlike(Stream a, Stream b) {
        return a.sourceMac().equals(b.sourceMac())
                && a.destinationMac().equals(b.destinationMac())
                && Set.copyOf(a.receivers()).equals(Set.copyOf(b.receivers()));
    }

    /** False if the stream must keep a tag of its own to the end. */
    public boolean mayShare(Stream stream) {
        return !apart.contains(stream.name());
    }

    /** What belongs in the key of a tag for the stream's route: nothing, or what makes that tag the stream's own. */
    public String owner(Stream stream) {
        return mayShare(stream) ? "" : " of " + stream.name();
    }
}
