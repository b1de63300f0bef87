package org.backstop.core.impl;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.Multimap;
import com.google.common.collect.Multimaps;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentSkipListMap;
import org.backstop.core.config.StoredDocument;
import org.backstop.core.impl.run.SchemeRunner;
import org.backstop.core.impl.watch.Health;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Gap;
import org.backstop.core.scheme.Overloads;
import org.backstop.core.service.LinkHealth;
import org.backstop.core.service.SchemeStatus;
import org.backstop.core.service.Status;
import org.backstop.core.service.StreamStatus;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;
import org.onosproject.app.ApplicationService;
import org.onosproject.app.ApplicationState;
import org.onosproject.core.ApplicationId;

/** Works out this node's status from the schemes' runners, the network's health and what apps have reported. */
final class StatusReporter {
    private static final String MEMBERSHIP = "org.backstop.membership";

    private final Coordinator coordinator;
    private final NetworkWatch watch;
    private final Election election;
    private final StoredDocument<Traffic> traffic;
    private final ApplicationService applications;
    private final Map<String, String> appWarnings = new ConcurrentSkipListMap<>();

    // Finding the streams on full links takes walks, so the answer is kept while the deployments are.
    private List<Deployment> loaded = List.of();
    private Overloads overloads = Overloads.of(loaded);
    private Multimap<String, String> overloaded = ImmutableListMultimap.of();

    StatusReporter(
            Coordinator coordinator,
            NetworkWatch watch,
            Election election,
            StoredDocument<Traffic> traffic,
            ApplicationService applications) {
        this.coordinator = coordinator;
        this.watch = watch;
        this.election = election;
        this.traffic = traffic;
        this.applications = applications;
    }

    /** An empty text ends it. */
    void setWarning(String app, String text) {
        appWarnings.compute(app, (same, old) -> text.isEmpty() ? null : text);
    }

    synchronized Overloads overloads() {
        List<Deployment> now = coordinator.runners().stream()
                .flatMap(runner -> runner.deployment().stream())
                .collect(toList());
        if (!now.equals(loaded)) {
            overloads = Overloads.of(now);
            overloaded = Multimaps.transformValues(Multimaps.index(overloads.gaps(), Gap::stream), Gap::reason);
            loaded = now;
        }
        return overloads;
    }

    private synchronized Multimap<String, String> overloadedStreams() {
        overloads();
        return overloaded;
    }

    Status status() {
        boolean settled = watch.isSettled()
                && coordinator.isSettled()
                && !election.writer().isEmpty();
        Health health = watch.health();
        Assignment assignment = coordinator.assignment();
        Map<String, StreamStatus> served = new HashMap<>();
        Handovers handovers = coordinator.handovers();
        Multimap<String, String> full = overloadedStreams();
        if (!coordinator.isStarting() && !coordinator.isOnHold()) {
            coordinator
                    .runners()
                    .forEach(runner -> served.putAll(runner.streams(
                            name -> !handovers.isLeaving(runner.scheme().name(), name), full)));
        }
        List<StreamStatus> streams = new ArrayList<>();
        for (StreamSpec spec : assignment.specs()) {
            List<String> waiting = new ArrayList<>(assignment.waitingFor(spec.name()));
            StreamStatus own =
                    served.getOrDefault(spec.name(), new StreamStatus(spec, StreamStatus.State.PENDING, List.of()));
            if (!waiting.isEmpty() && served.containsKey(spec.name())) {
                waiting.add("its other receivers are served meanwhile");
            }
            StreamStatus status = waiting.isEmpty() ? own : new StreamStatus(spec, StreamStatus.State.WAITING, waiting);
            streams.add(handovers
                    .oldScheme(spec.name())
                    .map(old -> carriedBy(old, status))
                    .orElse(status));
        }
        List<SchemeStatus> schemes =
                coordinator.runners().stream().map(SchemeRunner::status).collect(toList());
        return new Status(
                election.writer(), settled, health.network(), schemes, streams, health.links(), warnings(health));
    }

    private static StreamStatus carriedBy(String oldScheme, StreamStatus status) {
        List<String> reasons = new ArrayList<>(status.reasons());
        reasons.add(oldScheme + " goes on carrying it until its new scheme does");
        return new StreamStatus(status.spec(), status.state(), reasons);
    }

    private List<String> warnings(Health health) {
        List<String> warnings = new ArrayList<>();
        traffic.unreadable().ifPresent(why -> warnings.add(why + "; the switches are left as they are"));
        if (coordinator.isUpgrading()) {
            warnings.add(Upgrade.WARNING);
        }
        warnings.addAll(appWarnings.values());
        warnings.addAll(coordinator.assignment().unknownInRisks());
        if (traffic.value().needsMembership() && !isActive(MEMBERSHIP)) {
            warnings.add("the traffic has learn or follow, but the app " + MEMBERSHIP + " is not active");
        }
        if (election.writer().isEmpty()) {
            warnings.add("no node is the writer, or this one has lost the cluster; the switches keep their rules");
        }
        if (coordinator.isStarting()) {
            warnings.add("waiting for the switches to report the rules that they hold");
        }
        new TreeSet<>(health.disconnected())
                .stream()
                        .filter(s -> !health.isGone(s.id()))
                        .forEach(s -> warnings.add("switch " + s + " has no control connection;"
                                + " it goes on forwarding, but its rules cannot be changed"));
        health.links().stream()
                .filter(link -> link.state() != LinkHealth.State.HELD
                        && !health.avoided().cables().contains(link.cable()))
                .forEach(link -> warnings.add(
                        "link " + link.cable() + " stays in use as the only way, although: " + link.reason()));
        return warnings;
    }

    private boolean isActive(String app) {
        ApplicationId id = applications.getId(app);
        return id != null && applications.getState(id) == ApplicationState.ACTIVE;
    }
}
