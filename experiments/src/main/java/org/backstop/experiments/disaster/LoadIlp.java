package org.backstop.experiments.disaster;

import static com.google.common.base.Preconditions.checkNotNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import com.google.common.collect.Iterables;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.traffic.Stream;
import org.backstop.experiments.OrTools;

/**
 * The paper's ILP1: routes some streams so that the busiest switch carries as few as possible.
 *
 * <p>Streams to one switch are one integer flow here, which splits into paths again and needs far fewer variables.
 */
final class LoadIlp {
    /** How to do without the solver. */
    static final String WITHOUT = "leave out Figure 11 with --set loadSamples=0";

    private static final long TIME_LIMIT_MS = 30_000;

    private LoadIlp() {}

    /**
     * The least maximal load; not a number if it was not proven in time.
     *
     * @param fixed by switch index, the load that cannot be moved
     * @param requests streams whose ends the network joins
     */
    static double leastMaximalLoad(Network network, int[] fixed, List<Stream> requests) {
        OrTools.load(WITHOUT);
        MPSolver solver = checkNotNull(MPSolver.createSolver("SCIP"), "OR-Tools has no SCIP on this platform");
        try {
            MPVariable peak = solver.makeIntVar(0, MPSolver.infinity(), "peak");
            int[] start = fixed.clone();
            requests.forEach(stream -> start[stream.source().attachment().index()]++);
            List<MPConstraint> loads = new ArrayList<>();
            for (int load : start) {
                loads.add(solver.makeConstraint(load, MPSolver.infinity()));
                Iterables.getLast(loads).setCoefficient(peak, 1);
            }
            requests.stream()
                    .collect(groupingBy(stream -> stream.receivers().get(0).attachment(), TreeMap::new, toList()))
                    .forEach((sink, streams) -> addFlow(solver, network, loads, sink, streams));
            solver.objective().setCoefficient(peak, 1);
            solver.objective().setMinimization();
            solver.setTimeLimit(TIME_LIMIT_MS);
            return solver.solve() == MPSolver.ResultStatus.OPTIMAL ? Math.rint(peak.solutionValue()) : Double.NaN;
        } finally {
            solver.delete();
        }
    }

    private static void addFlow(
            MPSolver solver, Network network, List<MPConstraint> loads, Switch sink, List<Stream> streams) {
        int[] supply = new int[network.switches().size()];
        streams.forEach(stream -> supply[stream.source().attachment().index()]++);
        supply[sink.index()] -= streams.size();
        List<MPConstraint> balance = Arrays.stream(supply)
                .mapToObj(net -> solver.makeConstraint(net, net))
                .collect(toList());
        for (Arc arc : network.arcs()) {
            MPVariable flow = solver.makeIntVar(0, streams.size(), "");
            balance.get(arc.src().index()).setCoefficient(flow, 1);
            balance.get(arc.dst().index()).setCoefficient(flow, -1);
            loads.get(arc.dst().index()).setCoefficient(flow, -1);
        }
    }
}
