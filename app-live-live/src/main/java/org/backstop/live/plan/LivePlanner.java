package org.backstop.live.plan;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Problem;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.Twins;
import org.onosproject.net.ConnectPoint;

/** Plans each stream, or each two twins, without regard to the others. */
public final class LivePlanner {
    private static final double MOST_SKEW_MS = 60_000;

    private final Problem problem;
    private final Optional<LivePlan> previous;
    private final double maxSkewMs;
    private final boolean sameGround;
    /** Whether a link has been added or repaired, or its traits or the settings have changed. */
    private final boolean mayGain;

    private final Map<String, StreamPlan> planned = new HashMap<>();

    private LivePlanner(Problem problem, Optional<LivePlan> previous) {
        this.problem = problem;
        this.previous = previous;
        double limit = problem.settings().number("maxSkewMs", 0, MOST_SKEW_MS);
        this.maxSkewMs = limit == 0 ? Double.POSITIVE_INFINITY : limit;
        Optional<Network> before = previous.map(LivePlan::problem)
                .filter(old -> old.settings().equals(problem.settings()))
                .map(Problem::network);
        this.sameGround = before.filter(problem.network()::sameTopology).isPresent();
        this.mayGain = !sameGround
                && before.filter(old -> problem.network().arcs().stream().allMatch(arc -> within(old, arc)
                                .filter(same -> same.traits().equals(arc.traits()))
                                .isPresent()))
                        .isEmpty();
    }

    /** A stream for which nothing changes keeps its very {@link StreamPlan}. */
    public static LivePlan plan(Problem problem, Optional<LivePlan> previous) {
        LivePlanner planner = new LivePlanner(problem, previous);
        Map<String, Twins> twins = Twins.among(problem.streams());
        for (Stream stream : problem.streams()) {
            if (!planner.planned.containsKey(stream.name())) {
                planner.plan(new Task(problem.network(), stream, twins.get(stream.name()), planner.maxSkewMs));
            }
        }
        return new LivePlan(problem, Lists.transform(problem.streams(), stream -> planner.planned.get(stream.name())));
    }

    private Optional<StreamPlan> old(String name) {
        return previous.flatMap(plan -> plan.of(name));
    }

    private void plan(Task task) {
        List<Integer> owners = task.isTwins() ? Task.COPIES : List.of(0);
        List<StreamPlan> old = owners.stream()
                .flatMap(copy -> old(task.stream(copy).name()).stream())
                .collect(toList());
        boolean unfinished = old.stream().anyMatch(StreamPlan::isInterim);
        boolean hadTwin = task.stream(0).twin().flatMap(this::old).isPresent();
        if (sameGround
                && !unfinished
                && hadTwin == task.isTwins()
                && Lists.transform(old, StreamPlan::stream).equals(Lists.transform(owners, task::stream))) {
            old.forEach(kept -> planned.put(kept.stream().name(), kept));
            return;
        }
        Migration step = Migration.from(intact(task), mayGain || unfinished);
        for (int copy : owners) {
            StreamPlan fresh = part(step, copy);
            planned.put(
                    fresh.stream().name(),
                    old(fresh.stream().name()).filter(fresh::sameAs).orElse(fresh));
        }
    }

    private static StreamPlan part(Migration step, int owner) {
        Task task = step.trees.task;
        Stream stream = task.stream(owner);
        List<Tree> trees = new ArrayList<>();
        for (int copy : task.isTwins() ? List.of(owner) : Task.COPIES) {
            if (!step.trees.ways(copy).isEmpty()) {
                trees.add(new Tree(stream, trees.size(), step.trees.ways(copy)));
            }
        }
        List<Reception> own = step.trees.receptions.stream()
                .filter(each -> !each.sink.ports(owner).isEmpty())
                .collect(toList());
        return new StreamPlan(stream, trees, own, Shortfalls.of(task, owner, own), step.interim);
    }

    /** The previous plan's ways that the task can still use. */
    private TreePair intact(Task task) {
        List<Map<ConnectPoint, Way>> installed = new ArrayList<>();
        for (int copy : Task.COPIES) {
            int index = task.isTwins() ? 0 : copy;
            installed.add(old(task.stream(copy).name())
                    .filter(plan -> index < plan.trees().size())
                    .<Map<ConnectPoint, Way>>map(plan -> Maps.uniqueIndex(
                            plan.trees().get(index).ways(), way -> way.port().location()))
                    .orElse(Map.of()));
        }
        return TreePair.of(
                task,
                sink -> new Reception(
                        task, sink, intact(task, sink, 0, installed.get(0)), intact(task, sink, 1, installed.get(1))));
    }

    private Way intact(Task task, Sink sink, int copy, Map<ConnectPoint, Way> installed) {
        for (Endpoint port : sink.ports(copy)) {
            Way way = installed.get(port.location());
            if (way != null) {
                List<Arc> arcs = way.arcs().stream()
                        .flatMap(arc -> within(problem.network(), arc).stream())
                        .collect(toList());
                return arcs.size() < way.arcs().size()
                        ? null
                        : problem.network()
                                .findSwitch(way.switches().get(0).id())
                                .map(start -> task.way(copy, sink, start, arcs, port::equals))
                                .orElse(null);
            }
        }
        return null;
    }

    /** The same arc in another snapshot. */
    private static Optional<Arc> within(Network network, Arc arc) {
        return network.findCable(arc.cable().key())
                .flatMap(cable -> cable.arcs().stream().filter(arc::equals).findFirst());
    }
}
