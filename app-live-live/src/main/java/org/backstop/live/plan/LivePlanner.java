package org.backstop.live.plan;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Gap;
import org.backstop.core.scheme.Problem;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.Twins;
import org.onosproject.net.ConnectPoint;

/** Plans each stream, or each two twins, in the room that the others leave. */
public final class LivePlanner {
    private static final double MOST_SKEW_MS = 60_000;

    private final Problem problem;
    private final Optional<LivePlan> previous;
    private final double maxSkewMs;
    private final Senders senders;
    private final Hazards hazards;
    private final Room room;
    private final boolean sameGround;
    /** Whether a link has been added or repaired, or its traits, the risks or the settings have changed. */
    private final boolean mayGain;

    private final Map<String, StreamPlan> planned = new HashMap<>();

    private LivePlanner(Problem problem, Optional<LivePlan> previous) {
        this.problem = problem;
        this.previous = previous;
        double limit = problem.settings().number("maxSkewMs", 0, MOST_SKEW_MS);
        this.maxSkewMs = limit == 0 ? Double.POSITIVE_INFINITY : limit;
        this.senders = new Senders(problem.settings());
        this.hazards = new Hazards(problem.network(), problem.risks());
        this.room = new Room(problem.network());
        Optional<Network> before = previous.map(LivePlan::problem)
                .filter(old -> old.settings().equals(problem.settings()))
                .filter(old -> old.risks().in(problem.network()).equals(problem.risks()))
                .map(Problem::network);
        this.sameGround = before.filter(problem.network()::sameTopology).isPresent();
        this.mayGain = !sameGround
                && before.filter(problem.network()::hasOnlyLostSince).isEmpty();
    }

    /** A stream for which nothing changes keeps its very {@link StreamPlan}. */
    public static LivePlan plan(Problem problem, Optional<LivePlan> previous) {
        return new LivePlanner(problem, previous).run();
    }

    private LivePlan run() {
        List<Stream> streams =
                problem.streams().stream().map(senders::asCarried).collect(toList());
        Map<String, Twins> twins = Twins.among(streams);
        streams.forEach(stream -> takeOldRoom(stream, 1));
        for (Stream stream : streams) {
            Twins twin = twins.get(stream.name());
            List<Stream> owners = twin == null ? List.of(stream) : List.of(stream, twin.other());
            if (planned.containsKey(stream.name())) {
                continue;
            }
            if (isSettled(owners)) {
                owners.forEach(
                        owner -> planned.put(owner.name(), old(owner.name()).orElseThrow()));
            } else {
                plan(new Task(problem.network(), hazards, room, stream, twin, maxSkewMs), owners);
            }
        }
        return new LivePlan(problem, Lists.transform(streams, stream -> planned.get(stream.name())));
    }

    private Optional<StreamPlan> old(String name) {
        return previous.flatMap(plan -> plan.of(name));
    }

    private void takeOldRoom(Stream stream, int sign) {
        for (Tree tree : old(stream.name()).map(StreamPlan::trees).orElse(List.of())) {
            room.take(stream, tree, sign);
        }
    }

    /** Whether the previous plan's trees for a stream, or for two twins, need no look. */
    private boolean isSettled(List<Stream> owners) {
        boolean hadTwin = owners.get(0).twin().flatMap(this::old).isPresent();
        return sameGround
                && hadTwin == (owners.size() > 1)
                && Iterables.all(owners, owner -> old(owner.name())
                        .filter(plan -> !plan.isInterim() && plan.stream().equals(owner))
                        .isPresent());
    }

    private void plan(Task task, List<Stream> owners) {
        boolean saving =
                owners.stream().flatMap(owner -> old(owner.name()).stream()).anyMatch(StreamPlan::mayGain);
        owners.forEach(owner -> takeOldRoom(owner, -1));
        Migration step = Migration.from(
                intact(task),
                Task.COPIES.stream()
                        .map(copy -> oldTree(task, copy).map(Tree::arcs).orElse(Set.of()))
                        .collect(toList()),
                mayGain || saving);
        for (int copy = 0; copy < owners.size(); copy++) {
            StreamPlan fresh = part(step, copy);
            fresh.trees().forEach(tree -> room.take(fresh.stream(), tree, 1));
            planned.put(
                    fresh.stream().name(),
                    old(fresh.stream().name()).filter(fresh::sameAs).orElse(fresh));
        }
    }

    private StreamPlan part(Migration step, int owner) {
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
        List<Gap> gaps = new ArrayList<>(Shortfalls.of(task, owner, own));
        senders.gap(stream).ifPresent(gaps::add);
        return new StreamPlan(stream, trees, own, gaps, step.next);
    }

    private Optional<Tree> oldTree(Task task, int copy) {
        int index = task.isTwins() ? 0 : copy;
        return old(task.stream(copy).name()).map(plan -> Iterables.get(plan.trees(), index, null));
    }

    /** The previous plan's ways that the task can still use. */
    private TreePair intact(Task task) {
        List<Map<ConnectPoint, Way>> installed = new ArrayList<>();
        for (int copy : Task.COPIES) {
            installed.add(oldTree(task, copy)
                    .<Map<ConnectPoint, Way>>map(tree ->
                            Maps.uniqueIndex(tree.ways(), way -> way.port().location()))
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
                        .flatMap(arc -> problem.network().findArc(arc).stream())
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
}
