package org.backstop.membership.wire;

import com.google.common.collect.ImmutableSet;
import java.util.Collection;
import java.util.Set;
import org.onlab.packet.IpAddress;

/** What a report says about one group. Older reports and leaves are translated as in RFC 3376, section 7.3.2. */
public final class GroupRecord {
    /** The record types, in the order of their numbers, which start at 1. */
    public enum Type {
        IS_INCLUDE,
        IS_EXCLUDE,
        TO_INCLUDE,
        TO_EXCLUDE,
        ALLOW,
        BLOCK
    }

    /** What the host's version of the protocol can say. */
    public enum Dialect {
        JOINS("IGMPv1", null),
        LEAVES("IGMPv2", "MLDv1"),
        SOURCES("IGMPv3", "MLDv2");

        private final String igmp;
        private final String mld;

        Dialect(String igmp, String mld) {
            this.igmp = igmp;
            this.mld = mld;
        }

        /** Such as {@code MLDv1}. */
        public String protocolFor(IpAddress group) {
            return group.isIp4() ? igmp : mld;
        }
    }

    private final Dialect dialect;
    private final Type type;
    private final IpAddress group;
    private final Set<IpAddress> sources;

    public GroupRecord(Dialect dialect, Type type, IpAddress group, Collection<IpAddress> sources) {
        this.dialect = dialect;
        this.type = type;
        this.group = group;
        this.sources = ImmutableSet.copyOf(sources);
    }

    public Dialect dialect() {
        return dialect;
    }

    public Type type() {
        return type;
    }

    public IpAddress group() {
        return group;
    }

    public Set<IpAddress> sources() {
        return sources;
    }

    /** Whether the host wants anything by it. */
    public boolean isJoin() {
        return type == Type.IS_EXCLUDE || type == Type.TO_EXCLUDE || (type != Type.BLOCK && !sources.isEmpty());
    }
}
