package org.backstop.live.plan;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Reachability;
import org.backstop.core.net.Risks;
import org.backstop.core.net.Switch;

/** What can fail in one problem, and which switches each failure leaves connected. For use by one thread. */
final class Hazards {
    private final Network network;
    private final List<Failure> risks;
    private final Map<Object, Failure> singles = new HashMap<>();
    private final IdentityHashMap<Failure, Reachability> left = new IdentityHashMap<>();
    /** The numbers of the risks that take each cable down, and each switch. */
    private final BitSet[] byCable;

    private final BitSet[] bySwitch;

    Hazards(Network network, Risks risks) {
        this.network = network;
        this.risks = risks.all();
        this.byCable = new BitSet[network.cableSlots()];
        this.bySwitch = new BitSet[network.switches().size()];
        Arrays.setAll(byCable, i -> new BitSet(0));
        Arrays.setAll(bySwitch, i -> new BitSet(0));
        for (int r = 0; r < this.risks.size(); r++) {
            for (Cable cable : risk(r).cables()) {
                byCable[cable.index()].set(r);
            }
            for (Switch at : risk(r).switches()) {
                bySwitch[at.index()].set(r);
            }
        }
    }

    Failure risk(int number) {
        return risks.get(number);
    }

    Failure of(Cable cable) {
        return singles.computeIfAbsent(cable, same -> Failure.of(cable));
    }

    Failure of(Switch at) {
        return singles.computeIfAbsent(at, same -> Failure.of(network, at));
    }

    /** The numbers of the risks that cut the way. */
    BitSet risksOn(Way way) {
        BitSet found = new BitSet(0);
        if (!risks.isEmpty()) {
            found.or(bySwitch[way.switches().get(0).index()]);
            way.arcs().forEach(arc -> found.or(byCable[arc.cable().index()]));
        }
        return found;
    }

    /** How many of those risks cut the arc. */
    int count(BitSet some, Arc arc) {
        BitSet own = byCable[arc.cable().index()];
        return own.intersects(some) ? (int) own.stream().filter(some::get).count() : 0;
    }

    /** The failure must be one that this object gave out. */
    Reachability under(Failure failure) {
        return left.computeIfAbsent(failure, same -> new Reachability(network, failure));
    }
}
