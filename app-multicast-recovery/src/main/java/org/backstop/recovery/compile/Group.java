package org.backstop.recovery.compile;

import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Switch;
import org.backstop.core.traffic.Stream;

/** A stream, with how its receivers are served. */
public final class Group {
    private final Stream stream;
    private final boolean deliveredByTag;
    private final Set<Endpoint> unicast;

    private Group(Stream stream, boolean deliveredByTag, Set<Endpoint> unicast) {
        this.stream = stream;
        this.deliveredByTag = deliveredByTag;
        this.unicast = unicast;
    }

    /**
     * One group for each stream.
     *
     * @param expectsUnicast true for receivers that want their own addresses as the destination, if both are known
     */
    public static List<Group> of(List<Stream> streams, Predicate<Endpoint> expectsUnicast) {
        Map<List<Object>, Integer> uses = new HashMap<>();
        streams.forEach(stream -> uses.merge(addresses(stream), 1, Integer::sum));
        List<Group> groups = new ArrayList<>();
        for (Stream stream : streams) {
            boolean ambiguous = stream.source().ip().isEmpty() || uses.get(addresses(stream)) > 1;
            Set<Endpoint> unicast = stream.receivers().stream()
                    .filter(host -> expectsUnicast.test(host)
                            && host.mac().isPresent()
                            && host.ip().isPresent())
                    .collect(toImmutableSet());
            groups.add(new Group(stream, ambiguous, unicast));
        }
        return groups;
    }

    private static List<Object> addresses(Stream stream) {
        return List.of(stream.source().ip(), stream.destination());
    }

    public Stream stream() {
        return stream;
    }

    /** Whether its IP addresses might be another group's too, so that it must keep a tag of its own to the end. */
    boolean isDeliveredByTag() {
        return deliveredByTag;
    }

    /** Whether a receiver gets its copy addressed to itself. */
    public boolean isUnicast(Endpoint receiver) {
        return unicast.contains(receiver);
    }

    public List<Endpoint> receiversAt(Switch at) {
        return stream.receivers().stream()
                .filter(host -> host.attachment().equals(at))
                .collect(toList());
    }

    @Override
    public boolean equals(Object other) {
        if (!(other instanceof Group)) {
            return false;
        }
        Group that = (Group) other;
        return stream.equals(that.stream) && deliveredByTag == that.deliveredByTag && unicast.equals(that.unicast);
    }

    @Override
    public int hashCode() {
        return stream.hashCode();
    }
}
