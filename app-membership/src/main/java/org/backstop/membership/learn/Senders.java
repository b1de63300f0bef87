package org.backstop.membership.learn;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multimap;
import com.google.common.collect.Multiset;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.onlab.packet.IpAddress;
import org.onosproject.net.ConnectPoint;

/** The known senders, each with its stream's name and the time of its last sign of life. */
final class Senders {
    private final Map<Sender, Entry> known = new LinkedHashMap<>();
    private final Multimap<IpAddress, Sender> byGroup = HashMultimap.create();
    private final Multiset<ConnectPoint> perPort = HashMultiset.create();
    private final Set<String> names = new HashSet<>();

    private static final class Entry {
        String name;
        long packets;
        long activeMs;
    }

    Set<Sender> all() {
        return Collections.unmodifiableSet(known.keySet());
    }

    Collection<Sender> to(IpAddress group) {
        return byGroup.get(group);
    }

    /** The limit that one more sender on the port would break. */
    Optional<String> limitAt(ConnectPoint port, Tuning tuning) {
        if (perPort.count(port) >= tuning.maxSendersPerPort) {
            return Optional.of("the port has reached maxSendersPerPort, which is " + tuning.maxSendersPerPort);
        }
        return known.size() >= tuning.maxSenders
                ? Optional.of("the network has reached maxSenders, which is " + tuning.maxSenders)
                : Optional.empty();
    }

    /** A host that moves, or a router that takes over, is a second sender under the same addresses for a while. */
    void add(Sender sender, String name, long now) {
        Entry entry = new Entry();
        entry.name = name;
        for (int n = 2; !names.add(entry.name); n++) {
            entry.name = name + "~" + n;
        }
        entry.activeMs = now;
        known.put(sender, entry);
        byGroup.put(sender.group(), sender);
        perPort.add(sender.port());
    }

    void remove(Sender sender) {
        names.remove(known.remove(sender).name);
        byGroup.remove(sender.group(), sender);
        perPort.remove(sender.port());
    }

    String nameOf(Sender sender) {
        return known.get(sender).name;
    }

    void touch(Sender sender, long now) {
        known.get(sender).activeMs = now;
    }

    /** Any change counts, since a rule that is replaced starts again from zero. */
    void count(Sender sender, long packets, long now) {
        Entry entry = known.get(sender);
        entry.activeMs = packets == entry.packets ? entry.activeMs : now;
        entry.packets = packets;
    }

    long silentMs(Sender sender, long now) {
        return now - known.get(sender).activeMs;
    }
}
