package org.backstop.core.net;

import java.util.Optional;
import org.onosproject.net.DeviceId;

/** A switch. Two switches are equal if their device ids are, even across snapshots. */
public final class Switch implements Comparable<Switch> {
    private final int index;
    private final DeviceId id;
    private final String name;
    private final Position position;
    private final boolean conntrack;
    private final int hash;

    Switch(int index, DeviceId id, String name, Position position, boolean conntrack) {
        this.index = index;
        this.id = id;
        this.name = name;
        this.position = position;
        this.conntrack = conntrack;
        this.hash = id.toString().hashCode();
    }

    /** The place in {@link Network#switches()}. It holds within one snapshot only: key labels and tags on the id. */
    public int index() {
        return index;
    }

    public DeviceId id() {
        return id;
    }

    /** What people call it. Names need not be unique. */
    public String name() {
        return name;
    }

    public Optional<Position> position() {
        return Optional.ofNullable(position);
    }

    /** Whether its driver offers Open vSwitch's connection tracking. */
    public boolean hasConntrack() {
        return conntrack;
    }

    @Override
    public int compareTo(Switch other) {
        return id.toString().compareTo(other.id.toString());
    }

    @Override
    public boolean equals(Object other) {
        return this == other || (other instanceof Switch && hash == other.hashCode() && id.equals(((Switch) other).id));
    }

    @Override
    public int hashCode() {
        return hash;
    }

    @Override
    public String toString() {
        return name;
    }
}
