package org.backstop.disaster.compile;

import com.google.common.hash.Hashing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Switch;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.disaster.plan.Hand;
import org.backstop.disaster.plan.Rims;
import org.onlab.packet.MplsLabel;
import org.onosproject.core.GroupId;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.group.GroupBucket;

/**
 * The last table of the default strategy, and its failover groups.
 *
 * <p>A group needs a variant for each port that a packet may turn back to. So a rule for a destination or tunnel only
 * names its way out in the metadata, and this table picks the variant. No group knows a destination, and their number
 * depends on the switch's degree alone.
 */
final class Exits {
    static final int TABLE = 5;

    private final ProgramBuilder program;
    private final Rules rules;
    private final Rims rims;
    private final Map<List<Object>, Long> names = new HashMap<>();
    private final Set<List<Object>> written = new HashSet<>();

    Exits(ProgramBuilder program, Rims rims) {
        this.program = program;
        this.rules = new Rules(program);
        this.rims = rims;
    }

    /** The label of packets that walk a rim. */
    MplsLabel walking(Hand hand) {
        return program.label("walk " + hand);
    }

    /** The label of packets on the first link of a detour. The next switch tells by their tag which detour it is. */
    MplsLabel turning() {
        return program.label("detour");
    }

    /** Sends a labelled packet out by an arc or, if that is down, along the rim. It needs {@link #offerStep}. */
    TrafficTreatment.Builder step(Arc out, Hand hand, TrafficTreatment.Builder before) {
        return leaveBy(name(out, hand), before);
    }

    /** Makes {@link #step} work for packets that came by an arc, or from a host if that is null. */
    void offerStep(Arc out, Hand hand, Arc in) {
        if (written.add(Arrays.asList(out, hand, in))) {
            Arc variant = variant(rims.turns(out, hand), in);
            write(out.src(), name(out, hand), variant, Rules.actions().group(stepGroup(out, hand, variant)));
        }
    }

    GroupId stepGroup(Arc out, Hand hand, Arc in) {
        List<GroupBucket> buckets = new ArrayList<>();
        for (Arc turn : rims.turns(out, hand)) {
            buckets.add(bucket(
                    turn,
                    in,
                    buckets.isEmpty() ? Rules.actions() : Rules.actions().setMpls(walking(hand))));
        }
        return program.failover(out.src(), buckets);
    }

    /** Sends an unlabelled packet out by its primary arc, or else into its detour, or else along the rim. */
    TrafficTreatment.Builder primary(Arc out, Arc detour) {
        return leaveBy(name(out, detour), Rules.actions());
    }

    /** Makes {@link #primary} work for packets that came by an arc, or from a host if that is null. */
    void offerPrimary(Arc out, Arc detour, Arc in) {
        if (!written.add(Arrays.asList(out, detour, in))) {
            return;
        }
        // For forceDetour, which must not have to wait for a group.
        stepGroup(detour, Hand.RIGHT, variant(rims.turns(detour, Hand.RIGHT), in));
        Set<Arc> turns = new LinkedHashSet<>(List.of(out, detour));
        turns.addAll(rims.turns(out, Hand.RIGHT));
        Arc variant = variant(turns, in);
        List<GroupBucket> buckets = new ArrayList<>();
        for (Arc turn : turns) {
            TrafficTreatment.Builder actions = Rules.actions();
            if (!turn.equals(out)) {
                actions.pushMpls().setMpls(turn.equals(detour) ? turning() : walking(Hand.RIGHT));
            }
            buckets.add(bucket(turn, variant, actions));
        }
        write(out.src(), name(out, detour), variant, Rules.actions().group(program.failover(out.src(), buckets)));
    }

    /**
     * For a patch: sends packets into their detour although the primary port is up, as it is on a lossy link. The link
     * may also be the first of many to be reported, so the detour keeps its failover.
     */
    void forceDetour(Arc out, Arc detour, Arc in) {
        if (!written.add(Arrays.asList(out, detour, in))) {
            return;
        }
        Arc variant = variant(rims.turns(detour, Hand.RIGHT), in);
        TrafficTreatment.Builder actions =
                Rules.actions().pushMpls().setMpls(turning()).group(stepGroup(detour, Hand.RIGHT, variant));
        // The rule for any port comes last: it would drop the packets that have to turn back.
        if (variant == null) {
            rules.add(Rules.BACKUPS, out.src(), TABLE, Rules.SPECIAL, match(name(out, detour), null), actions);
        } else {
            rules.add(Rules.EXITS, out.src(), TABLE, Rules.FIRST, match(name(out, detour), variant), actions);
        }
    }

    /** The arc in, if a packet might have to turn back over it; otherwise null. */
    private static Arc variant(Collection<Arc> turns, Arc in) {
        return in != null && in.reverse().filter(turns::contains).isPresent() ? in : null;
    }

    private static GroupBucket bucket(Arc out, Arc in, TrafficTreatment.Builder actions) {
        return ProgramBuilder.watching(
                out.srcPort(), actions.setOutput(Rules.port(out, in)).build());
    }

    private void write(Switch at, long name, Arc in, TrafficTreatment.Builder actions) {
        rules.add(Rules.EXITS, at, TABLE, in == null ? Rules.OTHERWISE : Rules.USUAL, match(name, in), actions);
    }

    private static TrafficSelector match(long name, Arc in) {
        TrafficSelector.Builder match = Rules.any().matchMetadata(name);
        return (in == null ? match : match.matchInPort(in.dstPort())).build();
    }

    private TrafficTreatment.Builder leaveBy(long name, TrafficTreatment.Builder before) {
        return before.transition(program.layout().table(TABLE)).writeMetadata(name, -1L);
    }

    /** The same in every plan, since rules of the last one are still in use while the next is installed. */
    private long name(Arc out, Object otherwise) {
        return names.computeIfAbsent(List.of(out, otherwise), key -> {
            String text = out.key() + " " + (otherwise instanceof Arc ? ((Arc) otherwise).key() : otherwise);
            return Hashing.murmur3_128().hashUnencodedChars(text).asLong() >>> 1;
        });
    }
}
