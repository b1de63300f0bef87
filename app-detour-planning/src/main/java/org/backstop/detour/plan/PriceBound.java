package org.backstop.detour.plan;

import java.util.List;

/**
 * A lower bound that knows of capacity, by Lagrangian relaxation of equations 4 and 5, or 15 and 16. With a price on
 * each arc in each scenario the problem splits by demand, and any prices give a valid bound; subgradient steps look for
 * good ones.
 */
final class PriceBound {
    private static final int WEIGHTED_STEPS = 12;
    private static final int CONGESTION_STEPS = 400;
    private static final int STEPS_PER_DEMAND = 10;
    private static final long WORK = 40_000_000;
    private static final double MOMENTUM = 0.6;

    private final Instance instance;
    private final Graph graph;
    private final DemandSolver solver;
    private final List<Choice> ideals;
    private final boolean congestion;
    private final Loads fixed;
    private final double[] limits;
    private final double[][] prices;
    private final double[][] direction;
    /** By arc, the load that the prices make worth allowing. */
    private final double[] allowed;

    PriceBound(Instance instance, DemandSolver solver, List<Choice> ideals) {
        this.instance = instance;
        this.graph = instance.graph;
        this.solver = solver;
        this.ideals = ideals;
        this.congestion = instance.options.model() == Model.CONGESTION;
        this.fixed = Loads.fixed(graph, instance.demands);
        this.limits = instance.limits();
        this.prices = new double[graph.scenarios()][limits.length];
        this.direction = new double[graph.scenarios()][limits.length];
        this.allowed = new double[limits.length];
    }

    /** The best bound found, given the objective of some solution. */
    double below(double objective) {
        long steps = Math.min(congestion ? CONGESTION_STEPS : WEIGHTED_STEPS, WORK / instance.sweepCost());
        double best = ideals.stream().mapToDouble(ideal -> ideal.bound).sum();
        double boldness = 1;
        for (int step = 0; step < steps && objective - best > 1e-4 * objective; step++) {
            int[][][] backups = new int[ideals.size()][][];
            double value = linkTerms() + demandTerms(backups);
            boldness *= step == 0 || value > best ? 1 : congestion ? 0.985 : 0.6;
            best = Math.max(best, value);
            move(instance.loads(backups), boldness * (objective - value));
        }
        return best;
    }

    private double linkTerms() {
        double sum = 0;
        for (int arc = 0; arc < limits.length; arc++) {
            double total = 0;
            for (int scenario = 0; scenario < prices.length; scenario++) {
                total += prices[scenario][arc];
                sum += prices[scenario][arc] * fixed.load(scenario, arc);
            }
            allowed[arc] = limits[arc];
            if (Double.isFinite(limits[arc])) {
                if (congestion) {
                    double wanted = graph.usable[arc] * LoadCost.bestResponse(total * graph.usable[arc]);
                    allowed[arc] = Math.min(limits[arc], Math.max(wanted, fixed.load(Loads.HEALTHY, arc)));
                    sum += LoadCost.of(allowed[arc] / graph.usable[arc]);
                }
                sum -= total * allowed[arc];
            }
        }
        return sum;
    }

    private double demandTerms(int[][][] backups) {
        Prices tolls = (demand, fault, arc) -> {
            double price = 0;
            for (int scenario : fault.scenarios) {
                price += prices[scenario][arc];
            }
            return price * demand.mbps;
        };
        double sum = 0;
        for (int d = 0; d < backups.length; d++) {
            Demand demand = instance.demands.get(d);
            Choice ideal = ideals.get(d);
            boolean untouched = solver.cost(demand, ideal.backups, tolls) <= ideal.cost;
            Choice choice = untouched ? ideal : solver.solve(demand, tolls, true, STEPS_PER_DEMAND);
            backups[d] = choice.backups;
            sum += Math.max(choice.bound, ideal.bound);
        }
        return sum;
    }

    private void move(Loads loads, double gain) {
        double norm = 0;
        for (int scenario = 0; scenario < prices.length; scenario++) {
            for (int arc = 0; arc < limits.length; arc++) {
                double slope = loads.load(scenario, arc) - allowed[arc] + MOMENTUM * direction[scenario][arc];
                direction[scenario][arc] = prices[scenario][arc] > 0 || slope > 0 ? slope : 0;
                norm += direction[scenario][arc] * direction[scenario][arc];
            }
        }
        for (int scenario = 0; scenario < prices.length && norm > 0; scenario++) {
            for (int arc = 0; arc < limits.length; arc++) {
                prices[scenario][arc] = Math.max(0, prices[scenario][arc] + gain / norm * direction[scenario][arc]);
            }
        }
    }
}
