package org.backstop.recovery.compile;

import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.backstop.core.edge.SharedTags;
import org.backstop.core.edge.Treatment;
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
     * @param expectsUnicast true for receivers that want their own addresses as the destination, where that can be done
     */
    public static List<Group> of(List<Stream> streams, Predicate<Endpoint> expectsUnicast) {
        return of(streams, new SharedTags(streams), expectsUnicast);
    }

    /** The same where it is known already which of the streams may share tags. */
    public static List<Group> of(List<Stream> streams, SharedTags tags, Predicate<Endpoint> expectsUnicast) {
        List<Group> groups = new ArrayList<>();
        for (Stream stream : streams) {

            Set<Endpoint> unicast = stream.receivers().stream()
                    .filter(host -> expectsUnicast.test(host) && Treatment.canReaddress(stream, host))
                    .collect(toImmutableSet());
            groups.add(new Group(stream, !tags.mayShare(stream), unicast));
        }
        return groups;
    }

    public Stream stream() {
        return stream;
    }

    /** Whether its addresses do not tell it from the other groups, so that it must keep a tag of its own to the end. */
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
