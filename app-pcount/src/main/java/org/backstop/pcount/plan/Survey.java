package org.backstop.pcount.plan;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import com.google.common.hash.Hashing;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Lookup;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.Stream;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.TrafficSelector;

/**
 * The sessions that the watches come to. An arc carries one colour, so it goes to one session: first to the test of a
 * lossy or suspected link, then to a path, then to a link that was named, and last to the watch on every link.
 */
public final class Survey {
    /** What a survey needs to know beside the network. It asks only for what the watches need. */
    public interface Facts {
        Routes routes();

        ForeignRules foreignRules(DeviceId device);

        /** Why the arc cannot be measured now, if it cannot. */
        Optional<String> obstacle(Arc arc);
    }

    private final Network network;
    private final Tuning tuning;
    private final Facts facts;
    private final Map<Arc, Watch> linkWatches = new LinkedHashMap<>();
    private final List<Watch> pathWatches = new ArrayList<>();
    private final Set<Arc> taken = new HashSet<>();
    private final List<Session> sessions = new ArrayList<>();
    private final Set<FlowRule> shadowed = new LinkedHashSet<>();
    private final Map<String, String> problems = new LinkedHashMap<>();

    /**
     * Resolves the watches.
     *
     * @param underTest the arcs that are lossy or suspected, each with the threshold that it was held against
     */
    public Survey(Network network, List<Watch> watches, Map<Arc, Double> underTest, Tuning tuning, Facts facts) {
        this.network = network;
        this.tuning = tuning;
        this.facts = facts;
        watches.stream()
                .sorted(Comparator.comparing(watch -> !watch.isEveryLink()))
                .forEach(this::resolve);
        for (Arc arc : network.arcs()) {
            if (underTest.containsKey(arc) && answersFor(arc)) {
                addLink(arc, linkWatches.getOrDefault(arc, Watch.everyLink().with(null, underTest.get(arc), null)));
            }
        }
        pathWatches.forEach(this::addPath);
        linkWatches.forEach(this::addLink);
    }

    private void resolve(Watch watch) {
        try {
            List<Arc> links = watch.links(network);
            links.forEach(arc -> linkWatches.put(arc, watch));
            if (links.isEmpty() && !watch.isEveryLink()) {
                pathWatches.add(watch);
            }
        } catch (BadInputException e) {
            problems.put(watch.toString(), e.getMessage());
        }
    }

    private void addLink(Arc arc, Watch watch) {
        if (!taken.add(arc)) {
            return;
        }
        Optional<String> obstacle = facts.obstacle(arc);
        if (obstacle.isPresent()) {
            problems.put(nameOf(arc), obstacle.get());
            return;
        }
        List<FlowRule> foreign =
                tuning.shadow ? facts.foreignRules(arc.src().id()).sendingTo(arc.srcPort()) : List.of();
        int k = watch.k().orElse(tuning.k);
        List<TrafficSelector> flows = k == 0
                ? List.of(DefaultTrafficSelector.emptySelector())
                : sample(
                        Sets.union(
                                facts.routes().flowsOn(arc), Set.copyOf(Lists.transform(foreign, FlowRule::selector))),
                        k);
        foreign.stream()
                .filter(rule -> k == 0 || flows.contains(rule.selector()))
                .forEach(shadowed::add);
        add(Span.of(arc), flows, watch);
    }

    private void addPath(Watch watch) {
        Lookup lookup = new Lookup(network);
        Switch from = lookup.switchNamed(watch.from());
        List<Switch> to = watch.to().stream().map(lookup::switchNamed).collect(toList());
        Optional<Map.Entry<List<Arc>, Set<Stream>>> tree = facts.routes().busiestTree(from, to);
        if (tree.isEmpty()) {
            problems.put(watch.toString(), "no stream of Backstop goes from the first switch to all the others");
            return;
        }
        int k = watch.k().orElse(tuning.k);
        for (Span span : split(tree.get().getKey(), from, to)) {
            Set<TrafficSelector> flows =
                    facts.routes().flowsOn(span.root(), tree.get().getValue()::contains);
            Optional<String> obstacle = span.arcs().stream()
                    .flatMap(arc -> taken.contains(arc)
                            ? Optional.of(arc + " is being tested, or is part of another path").stream()
                            : facts.obstacle(arc).stream())
                    .findFirst();
            if (obstacle.isPresent() || flows.isEmpty()) {
                problems.put(
                        watch.toString(),
                        obstacle.orElse("its streams share their labels with streams that go elsewhere"));
            } else {
                taken.addAll(span.arcs());
                add(span, sample(flows, k == 0 ? Tuning.MOST_FLOWS : k), watch);
            }
        }
    }

    /** Every named switch counts, so one that lies on the way to another ends a span and starts the next. */
    private static List<Span> split(List<Arc> tree, Switch from, List<Switch> to) {
        List<List<Arc>> spans = new ArrayList<>();
        Map<Switch, List<Arc>> reachedBy = new HashMap<>();
        for (Arc arc : tree) {
            boolean starts = arc.src().equals(from) || to.contains(arc.src());
            List<Arc> span = starts ? new ArrayList<>() : reachedBy.get(arc.src());
            if (starts) {
                spans.add(span);
            }
            span.add(arc);
            reachedBy.put(arc.dst(), span);
        }
        return spans.stream().map(Span::new).collect(toList());
    }

    /** As good as random, but the same every time, and little changed by flows that come and go. */
    private static List<TrafficSelector> sample(Set<TrafficSelector> flows, int k) {
        Map<TrafficSelector, Long> ranks = Maps.toMap(flows, flow -> Hashing.murmur3_128()
                .hashUnencodedChars(flow.criteria().toString())
                .asLong());
        return flows.stream().sorted(Comparator.comparing(ranks::get)).limit(k).collect(toList());
    }

    private void add(Span span, List<TrafficSelector> flows, Watch watch) {
        sessions.add(new Session(
                span,
                flows,
                watch.windowMs().orElse(tuning.windowMs),
                watch.threshold().orElse(tuning.threshold)));
    }

    /** With the ports, which tell parallel links apart. */
    public static String nameOf(Arc arc) {
        return arc.src() + "/" + arc.srcPort().toLong() + " > " + arc.dst() + "/"
                + arc.dstPort().toLong();
    }

    /** Whether a watch could have raised that arc's alarm. A path's streams have left it, so any path will do. */
    public boolean answersFor(Arc arc) {
        return linkWatches.containsKey(arc) || !pathWatches.isEmpty();
    }

    public List<Session> sessions() {
        return Collections.unmodifiableList(sessions);
    }

    /** The rules of other apps whose packets are measured. */
    public Set<FlowRule> shadowed() {
        return Collections.unmodifiableSet(shadowed);
    }

    /** Why a watch or a link is not measured, by its name. */
    public Map<String, String> problems() {
        return Collections.unmodifiableMap(problems);
    }
}
