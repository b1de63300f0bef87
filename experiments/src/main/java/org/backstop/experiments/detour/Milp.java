package org.backstop.experiments.detour;

import com.google.common.primitives.Ints;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPObjective;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverParameters;
import com.google.ortools.linearsolver.MPVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.traffic.Stream;
import org.backstop.detour.plan.Demand;
import org.backstop.detour.plan.Fault;
import org.backstop.detour.plan.Graph;
import org.backstop.detour.plan.Instance;
import org.backstop.detour.plan.LoadCost;
import org.backstop.detour.plan.Loads;
import org.backstop.detour.plan.Model;
import org.backstop.detour.plan.Weights;

/** The paper's equations for some demands, as they stand. Variables that equations 2 and 3 fix at zero are left out. */
final class Milp implements AutoCloseable {
    private static final double INFINITE = Double.POSITIVE_INFINITY;

    private final MPSolver solver = MPSolver.createSolver("SCIP");
    private final MPObjective goal = solver.objective();
    private final Instance instance;
    private final Graph graph;
    private final Network network;
    private final Weights weights;
    private final List<Demand> demands;
    /** The paper's y, by demand, fault and arc. */
    private final List<MPVariable[][]> uses = new ArrayList<>();

    private double objective;
    private double bound;

    Milp(Instance instance, List<Demand> demands, boolean capacities) {
        this.instance = instance;
        this.graph = instance.graph();
        this.network = graph.network();
        this.weights = instance.options().weights();
        this.demands = demands;
        demands.forEach(this::addDemand);
        if (capacities) {
            addCapacities();
        }
        goal.setMinimization();
    }

    private void addDemand(Demand demand) {
        MPVariable[][] y = new MPVariable[demand.faults().size()][];
        Arrays.setAll(y, f -> addFault(demand, demand.faults().get(f)));
        uses.add(y);
        int[] primary = demand.primary();
        for (Arc arc : network.arcs()) {
            if (weights.links() > 0 && !Ints.contains(primary, arc.index())) {
                MPVariable z = solver.makeBoolVar("");
                goal.setCoefficient(z, weights.links());
                for (MPVariable[] ofFault : y) {
                    if (ofFault[arc.index()] != null) {
                        atMost(ofFault[arc.index()], z); // equation 13
                    }
                }
            }
        }
    }

    private MPVariable[] addFault(Demand demand, Fault fault) {
        MPVariable[] y = new MPVariable[network.arcSlots()];
        Switch source = demand.stream().source().attachment();
        Switch target = demand.stream().receivers().get(0).attachment();
        for (Arc arc : network.arcs()) {
            // A path never enters its source or leaves its destination.
            if (fault.allows(graph, arc.index())
                    && !arc.dst().equals(source)
                    && !arc.src().equals(target)) {
                y[arc.index()] = solver.makeBoolVar("");
                goal.setCoefficient(y[arc.index()], weights.length() * fault.hops() * graph.length(arc.index()));
            }
        }
        for (Switch at : network.switches()) {
            int surplus = at.equals(source) ? 1 : at.equals(target) ? -1 : 0;
            MPConstraint conservation = solver.makeConstraint(surplus, surplus); // equation 10
            add(conservation, y, network.arcsFrom(at), 1);
            add(conservation, y, network.arcsInto(at), -1);
            add(solver.makeConstraint(-INFINITE, 1), y, network.arcsFrom(at), 1); // equation 11
        }
        // Equation 12 is tight at every optimum, so h stands in the objective as that sum.
        goal.setOffset(goal.offset() + weights.reverse() * (fault.first() + fault.fixedReverseHops()));
        int[] primary = demand.primary();
        for (int k = 0; k < fault.first(); k++) {
            goal.setCoefficient(y[primary[k]], weights.length() * graph.length(primary[k]) - weights.reverse());
            y[primary[k]].setLb(k < fault.earliest() ? 1 : 0);
        }
        return y;
    }

    private static void add(MPConstraint row, MPVariable[] y, List<Arc> arcs, double coefficient) {
        for (Arc arc : arcs) {
            if (y[arc.index()] != null) {
                row.setCoefficient(y[arc.index()], coefficient);
            }
        }
    }

    private void atMost(MPVariable less, MPVariable more) {
        MPConstraint row = solver.makeConstraint(-INFINITE, 0);
        row.setCoefficient(less, 1);
        row.setCoefficient(more, -1);
    }

    /** Equations 4 and 5, or 15 to 22. */
    private void addCapacities() {
        Loads fixed = Loads.fixed(graph, demands);
        double[] limits = instance.limits();
        boolean congestion = instance.options().model() == Model.CONGESTION;
        MPConstraint[][] rows = new MPConstraint[graph.scenarios()][limits.length];
        for (Arc arc : network.arcs()) {
            int a = arc.index();
            if (Double.isFinite(limits[a])) {
                MPVariable peak = congestion ? addPeak(a, limits[a]) : null;
                for (int scenario = Loads.HEALTHY; scenario < rows.length; scenario++) {
                    MPConstraint row =
                            solver.makeConstraint(-INFINITE, (congestion ? 0 : limits[a]) - fixed.load(scenario, a));
                    if (congestion) {
                        row.setCoefficient(peak, instance.quantum() > 0 ? -instance.quantum() : -1);
                    }
                    if (scenario != Loads.HEALTHY) {
                        rows[scenario][a] = row;
                    }
                }
            }
        }
        for (int d = 0; d < demands.size(); d++) {
            Demand demand = demands.get(d);
            for (int f = 0; f < demand.faults().size(); f++) {
                MPVariable[] y = uses.get(d)[f];
                for (int scenario : demand.faults().get(f).scenarios()) {
                    for (int a = 0; a < y.length; a++) {
                        if (y[a] != null && rows[scenario][a] != null) {
                            rows[scenario][a].setCoefficient(y[a], demand.mbps());
                        }
                    }
                }
            }
        }
    }

    /** The paper's μ with its cost φ. Where loads come in whole units it counts those, which helps the solver. */
    private MPVariable addPeak(int arc, double limit) {
        double quantum = instance.quantum();
        double unit = quantum > 0 ? quantum : 1;
        MPVariable peak = solver.makeVar(0, quantum > 0 ? Math.rint(limit / unit) : limit, quantum > 0, "");
        MPVariable cost = solver.makeNumVar(0, INFINITE, "");
        goal.setCoefficient(cost, 1);
        for (int line = 0; line < LoadCost.LINES; line++) {
            MPConstraint row = solver.makeConstraint(-INFINITE, LoadCost.offset(line));
            row.setCoefficient(peak, LoadCost.slope(line) * unit / graph.usable(arc));
            row.setCoefficient(cost, -1);
        }
        return peak;
    }

    static boolean hasSolution(MPSolver.ResultStatus status) {
        return status == MPSolver.ResultStatus.OPTIMAL || status == MPSolver.ResultStatus.FEASIBLE;
    }

    /** Solves until the gap is closed or {@link System#nanoTime} reaches the deadline. */
    MPSolver.ResultStatus solve(long deadline) {
        MPSolver.ResultStatus status = run(deadline);
        if (hasSolution(status)) {
            objective = goal.value();
            bound = status == MPSolver.ResultStatus.OPTIMAL ? objective : Math.max(0, goal.bestBound());
        }
        return status;
    }

    private MPSolver.ResultStatus run(long deadline) {
        solver.setNumThreads(1);
        solver.setTimeLimit(Math.max(1, TimeUnit.NANOSECONDS.toMillis(deadline - System.nanoTime())));
        MPSolverParameters parameters = new MPSolverParameters();
        parameters.setDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        return solver.solve(parameters);
    }

    double objective() {
        return objective;
    }

    double bound() {
        return bound;
    }

    /**
     * The backup paths by demand and fault. Where the weights pay for cycles beside the path, a second run picks among
     * the optima one whose packets really go back the least.
     */
    List<int[][]> backups(long deadline) {
        List<int[][]> first = paths();
        if (weights.excess() == 0) {
            return first;
        }
        MPConstraint optimal = solver.makeConstraint(-INFINITE, objective - goal.offset() + 1e-6);
        for (MPVariable variable : solver.variables()) {
            optimal.setCoefficient(variable, goal.getCoefficient(variable));
        }
        goal.clear();
        for (int d = 0; d < demands.size(); d++) {
            int[] primary = demands.get(d).primary();
            for (int f = 0; f < uses.get(d).length; f++) {
                MPVariable before = null;
                for (int k = 0; k < demands.get(d).faults().get(f).first(); k++) {
                    MPVariable followed = solver.makeBoolVar("");
                    goal.setCoefficient(followed, -1);
                    atMost(followed, uses.get(d)[f][primary[k]]);
                    if (before != null) {
                        atMost(followed, before);
                    }
                    before = followed;
                }
            }
        }
        goal.setMinimization();
        return hasSolution(run(deadline)) ? paths() : first;
    }

    private List<int[][]> paths() {
        List<int[][]> all = new ArrayList<>();
        for (int d = 0; d < demands.size(); d++) {
            Stream stream = demands.get(d).stream();
            all.add(Arrays.stream(uses.get(d)).map(y -> path(stream, y)).toArray(int[][]::new));
        }
        return all;
    }

    private int[] path(Stream stream, MPVariable[] y) {
        List<Integer> path = new ArrayList<>();
        for (Switch at = stream.source().attachment();
                !at.equals(stream.receivers().get(0).attachment()); ) {
            Arc next = network.arcsFrom(at).stream()
                    .filter(arc -> y[arc.index()] != null && y[arc.index()].solutionValue() > 0.5)
                    .findFirst()
                    .orElseThrow();
            path.add(next.index());
            at = next.dst();
        }
        return Ints.toArray(path);
    }

    @Override
    public void close() {
        solver.delete();
    }
}
