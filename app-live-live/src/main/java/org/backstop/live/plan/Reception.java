package org.backstop.live.plan;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Switch;

/** The two ways to one receiver, and what they have in common. */
public final class Reception {
    final Sink sink;
    /** All but the cost, which depends on what the ways share with those to other receivers. */
    final Score score = new Score();

    private final Way red;
    private final Way blue;
    private final List<Switch> sharedSwitches = new ArrayList<>(0);
    private final List<Cable> sharedLinks = new ArrayList<>(0);
    private final List<Failure> sharedRisks = new ArrayList<>(0);
    /** The shared links and switches that some path avoids. */
    final List<Failure> avoidableSingles = new ArrayList<>(0);
    /** The numbers of the shared risks that some path avoids. */
    final BitSet avoidableRisks = new BitSet(0);

    /** A way is null where there is none. */
    Reception(Task task, Sink sink, Way red, Way blue) {
        this.sink = sink;
        this.red = red;
        this.blue = blue;
        int late = 0;
        for (int copy : Task.COPIES) {
            score.add(Score.Term.MISSING, way(copy) == null && !sink.ports(copy).isEmpty() ? 1 : 0);
            late += way(copy) != null && way(copy).delayMs() > task.maxDelayMs(copy) ? 1 : 0;
        }
        score.add(Score.Term.LATE_RECEIVERS, late > 0 && late == ways().size() ? 1 : 0);
        score.add(Score.Term.LATE_COPIES, late + (skewMs() > task.maxSkewMs ? 1 : 0));
        score.add(Score.Term.SKEW, skewMs());
        if (red != null && blue != null) {
            findShared(task);
            score.add(Score.Term.SHARED, avoidableSingles.size() + (sink.spreads(red, blue) ? 0 : 1));
            score.add(Score.Term.SHARED_RISKS, avoidableRisks.cardinality());
            score.add(
                    Score.Term.CROSSED,
                    task.isTwins() && !red.port().equals(sink.ports(0).get(0)) ? 1 : 0);
        }
    }

    private void findShared(Task task) {
        BitSet switches = new BitSet();
        BitSet cables = new BitSet();
        red.switches().forEach(at -> switches.set(at.index()));
        red.arcs().forEach(arc -> cables.set(arc.cable().index()));
        for (Switch at : blue.switches()) {
            if (switches.get(at.index()) && !task.startsOnlyAt(at) && !sink.isOnlyAt(at)) {
                sharedSwitches.add(at);
            }
        }
        for (Arc arc : blue.arcs()) {
            if (cables.get(arc.cable().index())) {
                sharedLinks.add(arc.cable());
            }
        }
        sharedLinks.forEach(link -> avoidableSingles.add(task.hazards.of(link)));
        sharedSwitches.forEach(at -> avoidableSingles.add(task.hazards.of(at)));
        avoidableSingles.removeIf(failure -> !task.isAvoidable(failure, sink));
        BitSet risks = task.hazards.risksOn(red);
        risks.and(task.hazards.risksOn(blue));
        for (int r = risks.nextSetBit(0); r >= 0; r = risks.nextSetBit(r + 1)) {
            sharedRisks.add(task.hazards.risk(r));
            avoidableRisks.set(r, task.isAvoidable(task.hazards.risk(r), sink));
        }
    }

    /** Null if that copy has none. */
    Way way(int copy) {
        return copy == 0 ? red : blue;
    }

    Reception with(Task task, int copy, Way way) {
        return new Reception(task, sink, copy == 0 ? way : red, copy == 0 ? blue : way);
    }

    /** The receiver, at its first port. */
    public Endpoint receiver() {
        return sink.allPorts().get(0);
    }

    /** Two, unless a copy cannot reach the receiver or is not meant for it. */
    public List<Way> ways() {
        return Arrays.stream(new Way[] {red, blue}).filter(Objects::nonNull).collect(toList());
    }

    /** How much later the second copy comes than the first, by the links' latencies. */
    public double skewMs() {
        return red == null || blue == null ? 0 : Math.abs(red.delayMs() - blue.delayMs());
    }

    /** Those on both ways, except one on which both copies start or must end. */
    public List<Switch> sharedSwitches() {
        return Collections.unmodifiableList(sharedSwitches);
    }

    public List<Cable> sharedLinks() {
        return Collections.unmodifiableList(sharedLinks);
    }

    /** The declared risks that cut both ways. */
    public List<Failure> sharedRisks() {
        return Collections.unmodifiableList(sharedRisks);
    }
}
