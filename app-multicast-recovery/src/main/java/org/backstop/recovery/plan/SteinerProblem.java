package org.backstop.recovery.plan;

import static java.util.stream.Collectors.toList;

import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Network;
import org.backstop.core.net.Risks;
import org.backstop.core.net.Switch;
import org.backstop.core.traffic.Stream;

/** What a tree has to do: lead from a root to the terminals, over the cables that are left, within a delay. */
public final class SteinerProblem {
    private final Network network;
    private final Switch root;
    private final BitSet terminals;
    private final double maxDelayMs;
    private final BitSet failed;
    private final Risks risks;

    private SteinerProblem(
            Network network, Switch root, BitSet terminals, double maxDelayMs, BitSet failed, Risks risks) {
        this.risks = risks;
        this.network = network;
        this.root = root;
        this.terminals = terminals;
        this.maxDelayMs = maxDelayMs;
        this.failed = failed;
    }

    /** The terminals are the switches of the stream's receivers. */
    public static SteinerProblem of(Network network, Stream stream) {
        BitSet terminals = new BitSet();
        stream.receivers().forEach(host -> terminals.set(host.attachment().index()));
        double budget = stream.spec().maxDelayMs().orElse(Double.POSITIVE_INFINITY);
        return new SteinerProblem(network, stream.source().attachment(), terminals, budget, new BitSet(0), Risks.NONE);
    }

    /** The same problem with more cables out of use. It costs no copy of the network. */
    public SteinerProblem without(Collection<Cable> cables) {
        BitSet more = (BitSet) failed.clone();
        cables.forEach(cable -> more.set(cable.index()));
        return new SteinerProblem(network, root, terminals, maxDelayMs, more, risks);
    }

    /** The same problem where those links and switches fail together. */
    public SteinerProblem under(Risks shared) {
        return new SteinerProblem(network, root, terminals, maxDelayMs, failed, shared);
    }

    Risks risks() {
        return risks;
    }

    Network network() {
        return network;
    }

    Switch root() {
        return root;
    }

    List<Switch> terminals() {
        return terminals.stream().mapToObj(network.switches()::get).collect(toList());
    }

    boolean isTerminal(Switch candidate) {
        return terminals.get(candidate.index());
    }

    /** Infinite if there is no budget. */
    double maxDelayMs() {
        return maxDelayMs;
    }

    boolean isUsable(Arc arc) {
        return !failed.get(arc.cable().index());
    }

    /** The weights, made infinite on failed cables. */
    ToDoubleFunction<Arc> usable(ToDoubleFunction<Arc> weight) {
        return arc -> isUsable(arc) ? weight.applyAsDouble(arc) : Double.POSITIVE_INFINITY;
    }
}
