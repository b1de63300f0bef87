package org.backstop.disaster.plan;

import static com.google.common.base.Preconditions.checkNotNull;

import com.google.common.collect.Lists;
import com.google.common.hash.Hashing;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.backstop.core.net.Arc;

/**
 * An explicit path, as its first arc and the tunnel that is left after it. Tunnels with the same arcs have the same
 * key, so all paths that end alike share their rules from there on, whatever their destination.
 */
public final class Tunnel {
    private final Arc first;
    private final Tunnel rest;
    private final long key;

    /** The rest is null after the last arc. */
    Tunnel(Arc first, Tunnel rest) {
        this.first = first;
        this.rest = rest;
        this.key = Hashing.murmur3_128()
                .newHasher()
                .putLong(rest == null ? 0 : rest.key)
                .putUnencodedChars(first.key())
                .hash()
                .asLong();
    }

    /** Along a path of at least one arc. */
    static Tunnel along(List<Arc> path) {
        Tunnel tunnel = null;
        for (Arc arc : Lists.reverse(path)) {
            tunnel = new Tunnel(arc, tunnel);
        }
        return checkNotNull(tunnel);
    }

    public Arc first() {
        return first;
    }

    public Optional<Tunnel> rest() {
        return Optional.ofNullable(rest);
    }

    /** The same in every snapshot. */
    public long key() {
        return key;
    }

    List<Arc> arcs() {
        List<Arc> arcs = new ArrayList<>();
        for (Tunnel part = this; part != null; part = part.rest) {
            arcs.add(part.first);
        }
        return arcs;
    }
}
