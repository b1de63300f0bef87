package org.backstop.recovery.compile;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Switch;

/** Builds the 64-bit name of a tag or label from its content. The same content has the same name in every snapshot. */
final class Key {
    /** No name: the mark stays as it is. */
    static final long NONE = 0;

    private final Hasher hasher = Hashing.murmur3_128().newHasher();

    Key(String kind) {
        add(kind);
    }

    Key add(String text) {
        hasher.putInt(text.length()).putBytes(text.getBytes(StandardCharsets.UTF_8));
        return this;
    }

    Key add(long number) {
        hasher.putLong(number);
        return this;
    }

    Key addArcs(List<Arc> arcs) {
        add(arcs.size());
        arcs.forEach(arc -> add(arc.key()));
        return this;
    }

    Key addHops(Switch at, List<Hop> hops) {
        add(at.id().toString()).add(hops.size());
        hops.forEach(
                hop -> add(hop.leavesSwitch() ? hop.arc.key() : "").add(hop.tag).add(hop.label));
        return this;
    }

    long value() {
        return hasher.hash().asLong() | 1;
    }
}
