package org.backstop.core.fabric;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.backstop.core.net.Switch;

/** What switches remember between packets: a conntrack mark per switch, zone and connection. For use by one thread. */
public final class Marks {
    private final Map<List<Object>, Long> marks = new HashMap<>();
    private int changes;

    /** How often a mark has changed. Once a packet leaves this number alone, all after it go the same way. */
    public int changes() {
        return changes;
    }

    long get(Switch at, int zone, Packet packet) {
        return marks.isEmpty() ? 0 : marks.getOrDefault(connection(at, zone, packet), 0L);
    }

    void commit(Switch at, int zone, Packet packet, long mark) {
        Long old = marks.put(connection(at, zone, packet), mark);
        if (mark != (old == null ? 0 : old)) {
            changes++;
        }
    }

    private static List<Object> connection(Switch at, int zone, Packet packet) {
        return List.of(
                at,
                zone,
                packet.get(Field.IP_SRC),
                packet.get(Field.IP_DST),
                packet.get(Field.UDP_SRC),
                packet.get(Field.UDP_DST));
    }
}
