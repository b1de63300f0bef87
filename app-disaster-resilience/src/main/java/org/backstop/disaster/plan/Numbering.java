package org.backstop.disaster.plan;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import com.google.common.primitives.Bytes;
import java.util.BitSet;
import java.util.List;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Switch;

/**
 * What a tree's tag says at each switch. The tag is named after the tree as it was first laid, and keeps that name when
 * routes move. On a primary path its counter holds the <em>version</em> of the route from that switch, so a route that
 * moves gets new rules beside the old ones, up to where it joins one that stands. Past a failure the counter holds the
 * <em>progress</em>, which is above every version. Neither depends on the tree's sources. Immutable.
 */
final class Numbering {
    /** Version 0 is for routes that are still as they were first laid. */
    static final int VERSIONS = 8;

    final long name;

    private final byte[] versions;
    /** The switches whose own next hop has changed since the tree was first laid. */
    private final BitSet redirected = new BitSet();
    /** By switch, the junctions from it, itself included, to the root. */
    private final int[] ahead;

    /**
     * Numbers a tree.
     *
     * @param order the switches that reach the root, each after its next
     * @param old the tree that it replaces, or null
     * @param version for the routes that differ from that one's
     */
    Numbering(SinkTree tree, List<Switch> order, Rims rims, SinkTree old, int version) {
        int size = rims.network().switches().size();
        List<Switch> behindRoot = order.subList(1, order.size());
        this.ahead = new int[size];
        behindRoot.forEach(
                at -> ahead[at.index()] = ahead[tree.next(at).dst().index()] + (rims.canBeJunction(at) ? 1 : 0));

        this.versions = new byte[size];
        if (old != null && !Bytes.contains(old.numbering().versions, (byte) version)) {
            this.name = old.numbering().name;

            for (Switch at : behindRoot) {
                Arc next = tree.next(at);
                redirected.set(
                        at.index(),
                        !next.equals(old.next(at)) || old.numbering().isRedirected(at));
                boolean moved = !next.equals(old.next(at)) || version(next.dst()) == version;
                versions[at.index()] = (byte) (moved ? version : old.numbering().version(at));
            }
        } else {
            Hasher hasher = Hashing.murmur3_128().newHasher();
            behindRoot.forEach(at -> hasher.putInt(at.id().toString().hashCode())
                    .putLong(tree.next(at).srcPort().toLong()));
            this.name = hasher.hash().asLong();
        }
    }

    boolean isRedirected(Switch at) {
        return redirected.get(at.index());
    }

    int version(Switch at) {
        return versions[at.index()];
    }

    int progress(Switch at) {
        return Math.max(VERSIONS, Destination.MOST_PROGRESS + 1 - ahead[at.index()]);
    }
}
