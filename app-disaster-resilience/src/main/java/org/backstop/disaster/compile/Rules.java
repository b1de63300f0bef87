package org.backstop.disaster.compile;

import java.util.Optional;
import org.backstop.core.edge.Tag;
import org.backstop.core.edge.Transport;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Rule;
import org.backstop.core.traffic.Stream;
import org.onosproject.net.PortNumber;

/** The rules that both strategies have: dispatch from table 0, and the two ends of a stream. */
final class Rules {
    /** Rules that are overwritten in place must find what they lead to, so those that end the pipeline come first. */
    static final int EXITS = Rule.PATH;

    static final int BACKUPS = Rule.PATH + 1;
    static final int PRIMARIES = Rule.PATH + 2;

    /** The table of tagged packets without a label, which are on their primary path. */
    static final int CLEAN = 0;
    /** The first table of labelled packets, which have met a failure. */
    static final int DIRTY = 1;

    /** Priorities, lowest first. */
    static final int OTHERWISE = 0;

    static final int USUAL = 1;
    static final int SPECIAL = 2;
    static final int FIRST = 3;

    /** The table that tells apart the streams that came under one tag. */
    private static final int EGRESS = 6;

    private Rules() {}

    /** The port by which a packet came over an arc; null if that is null, as it is for a packet from a host. */
    static PortNumber ingress(Arc in) {
        return in == null ? null : in.dstPort();
    }

    /** The tag under which a stream takes some routes. */
    static Tag tag(Transport transport, String routes, Stream stream) {
        return transport.countingTag(routes + transport.sharedTags().owner(stream));
    }

    /** Takes tagged packets out of table 0. */
    static void dispatch(Transport transport, Switch at) {
        transport.dispatch(at, transport.match().unlabelled(), CLEAN);
        transport.dispatch(at, transport.match().labelled(), DIRTY);
    }

    /**
     * Lets a stream in onto its primary path, and hands it to its receiver whichever way it came. Without a tag it is
     * served only if both are on one switch.
     */
    static void ends(Transport transport, Stream stream, Optional<Tag> tag) {
        Switch last = stream.receivers().get(0).attachment();
        if (tag.isPresent()) {
            Tag tags = tag.get().inAnyState();
            transport.admit(stream, tag.get(), transport.actions().goTo(CLEAN));
            transport.rule(
                    BACKUPS,
                    last,
                    CLEAN,
                    FIRST,
                    transport.match(tags),
                    transport.actions().goTo(EGRESS));
            transport.rule(
                    BACKUPS,
                    last,
                    DIRTY,
                    FIRST,
                    transport.match(tags).labelled(),
                    transport.actions().removeLabel().goTo(EGRESS));
            transport.rule(
                    EXITS,
                    last,
                    EGRESS,
                    USUAL,
                    transport.match(tags).of(stream),
                    transport.actions().deliver(stream, stream.receivers()));
        } else if (last.equals(stream.source().attachment())) {
            transport.admitLocal(stream);
        }
    }
}
