package org.backstop.disaster.compile;

import com.google.common.hash.Hashing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.backstop.core.edge.Label;
import org.backstop.core.edge.Selector;
import org.backstop.core.edge.Transport;
import org.backstop.core.edge.Treatment;
import org.backstop.core.net.Arc;
import org.backstop.disaster.plan.Hand;
import org.backstop.disaster.plan.Rims;
import org.onosproject.core.GroupId;
import org.onosproject.net.group.GroupBucket;

/**
 * The last table of the default strategy, and its failover groups.
 *
 * <p>A group needs a variant for each port that a packet may turn back to. So a rule for a signpost or a tunnel only
 * names its way out in the metadata, and this table picks the variant. No group knows a destination, and their number
 * depends on the switch's degree alone.
 */
final class Exits {
    static final int TABLE = 5;

    private final Transport transport;
    private final Rims rims;
    private final Map<List<Object>, Long> names = new HashMap<>();
    private final Map<List<Arc>, GroupId> primaryGroups = new HashMap<>();

    Exits(Transport transport, Rims rims) {
        this.transport = transport;
        this.rims = rims;
    }

    /** The label of packets that walk a rim, and have passed so many switches that count. */
    Label walking(int steps) {
        return transport.label("walk " + steps);
    }

    /** The label of packets on the first link of a detour. The next switch tells by their tag which detour it is. */
    Label turning() {
        return transport.label("detour");
    }

    /** Sends a labelled packet out by an arc or, if that is down, along the rim. It needs {@link #offerStep}. */
    Treatment step(Arc out, Hand hand, Treatment before) {
        return before.goTo(TABLE).metadata(name(out, hand));
    }

    /** Makes {@link #step} work for packets that came by an arc. */
    void offerStep(Arc out, Hand hand, Arc in) {
        Arc variant = variant(rims.turns(out, hand), in);
        Selector match = transport.match().metadata(name(out, hand));
        transport.rule(
                Rules.EXITS,
                out.src(),
                TABLE,
                variant == null ? Rules.OTHERWISE : Rules.USUAL,
                variant == null ? match : match.from(variant.dstPort()),
                transport.actions().group(stepGroup(out, hand, variant)));
    }

    /**
     * The group that starts a walk if the arc is down, for packets that came by an arc, or from a host if that is null.
     */
    GroupId stepGroup(Arc out, Hand hand, Arc in) {
        return turnGroup(out, hand, in, () -> transport.actions().swapLabel(walking(0)));
    }

    /** The group for packets that are walking already, and must keep their count. */
    GroupId walkGroup(Arc out, Hand hand, Arc in) {
        return turnGroup(out, hand, in, transport::actions);
    }

    private GroupId turnGroup(Arc out, Hand hand, Arc in, Supplier<Treatment> turning) {
        List<GroupBucket> buckets = new ArrayList<>();
        for (Arc turn : rims.turns(out, hand)) {
            buckets.add(bucket(turn, in, buckets.isEmpty() ? transport.actions() : turning.get()));
        }
        return transport.failover(out.src(), buckets);
    }

    /**
     * The group that sends an unlabelled packet out by its primary arc, or else into its detour, or else along the rim.
     */
    GroupId primaryGroup(Arc out, Arc detour, Arc in) {
        return primaryGroups.computeIfAbsent(Arrays.asList(out, detour, in), same -> {
            Set<Arc> turns = new LinkedHashSet<>(List.of(out, detour));
            turns.addAll(rims.turns(out, Hand.RIGHT));
            List<GroupBucket> buckets = new ArrayList<>();
            for (Arc turn : turns) {
                Treatment actions = transport.actions();
                if (!turn.equals(out)) {
                    actions.addLabel(turn.equals(detour) ? turning() : walking(0));
                }
                buckets.add(bucket(turn, in, actions));
            }
            return transport.failover(out.src(), buckets);
        });
    }

    /** The arc in, if a packet might have to turn back over it; otherwise null. */
    private static Arc variant(Collection<Arc> turns, Arc in) {
        return in != null && in.reverse().filter(turns::contains).isPresent() ? in : null;
    }

    private static GroupBucket bucket(Arc out, Arc in, Treatment actions) {
        return Transport.watching(out.srcPort(), actions.send(out, Rules.ingress(in)));
    }

    /** The same in every plan, since rules of the last one are still in use while the next is installed. */
    private long name(Arc out, Hand hand) {
        return names.computeIfAbsent(List.of(out, hand), key -> {
            String text = out.key() + " " + hand;
            return Hashing.murmur3_128().hashUnencodedChars(text).asLong() >>> 1;
        });
    }
}
