package org.backstop.membership.impl;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.Streams;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.backstop.core.text.Table;
import org.backstop.core.traffic.Follow;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.membership.follow.Followed;
import org.backstop.membership.follow.IntentStreams;
import org.backstop.membership.follow.RouteStreams;
import org.onosproject.net.intent.Intent;
import org.onosproject.net.intent.IntentListener;
import org.onosproject.net.intent.IntentState;

/** Hands core the streams that ONOS's routes and intents amount to, whenever those change. */
@SuppressWarnings("deprecation") // mcast-join and /onos/v1/mcast still use the old route service
final class Following implements AutoCloseable {
    private static final String ROUTE = "route";
    private static final String INTENT = "intent";
    private static final long LOOK_EVERY_MS = 100;
    /** A node that was cut off from its cluster gets no events for what it missed. */
    private static final int LOOKS_BETWEEN_READINGS = 50;

    /** A failed intent is still wanted: it has no path at the moment, or its host is away. */
    private static final Set<IntentState> UNWANTED =
            EnumSet.of(IntentState.WITHDRAW_REQ, IntentState.WITHDRAWING, IntentState.WITHDRAWN, IntentState.PURGE_REQ);

    private final Services onos;
    private final Loop loop = new Loop("membership-follow");
    private final AtomicBoolean changed = new AtomicBoolean();
    private final IntentListener intentListener = event -> changed.set(true);
    private final org.onosproject.net.mcast.McastListener routeListener = event -> changed.set(true);

    private List<Object> answered = List.of();
    private int looks;
    private boolean withdrawn;

    Following(Services onos) {
        this.onos = onos;
        onos.intents.addListener(intentListener);
        onos.routes.addListener(routeListener);
        loop.every(LOOK_EVERY_MS, this::look);
    }

    private synchronized void look() {
        if (withdrawn || !onos.statusService.isWriter()) {
            answered = List.of();
            return;
        }
        Follow follow = onos.streamService.traffic().follow();
        List<Object> inputs = List.of(follow, onos.statusService.network());
        if (changed.getAndSet(false) || !inputs.equals(answered) || ++looks % LOOKS_BETWEEN_READINGS == 0) {
            boolean taken = onos.supply.supply(ROUTE, streamsOf(routes(follow)))
                    && onos.supply.supply(INTENT, streamsOf(intents(follow)));
            answered = taken ? inputs : List.of();
        }
    }

    private static List<StreamSpec> streamsOf(List<Followed> followed) {
        return followed.stream().flatMap(one -> one.streams().stream()).collect(toList());
    }

    private List<Followed> routes(Follow follow) {
        RouteStreams routes = new RouteStreams(onos.statusService.network());
        if (follow.multicastRoutes()) {
            onos.routes
                    .getRoutes()
                    .forEach(route -> routes.add(
                            route.source(),
                            route.group(),
                            onos.routes.fetchSource(route),
                            Objects.requireNonNullElse(onos.routes.fetchSinks(route), Set.of())));
        }
        return routes.followed();
    }

    private List<Followed> intents(Follow follow) {
        if (follow.intents().isEmpty()) {
            return List.of();
        }
        List<Intent> wanted = Streams.stream(onos.intents.getIntents())
                .filter(intent -> !UNWANTED.contains(onos.intents.getIntentState(intent.key())))
                .collect(toList());
        int lowestPriority = onos.extensionService.layout(onos.appId, 0).priority(0);
        return new IntentStreams(onos.statusService.network(), wanted, lowestPriority).of(follow.intents());
    }

    /** Read afresh, so that it is right on any node. */
    Table table() {
        Follow follow = onos.streamService.traffic().follow();
        List<Followed> all = new ArrayList<>(routes(follow));
        all.addAll(intents(follow));
        Map<String, String> overridden = onos.supply.overridden();
        Table table = new Table("what", "streams", "leftAlone");
        for (Followed one : all) {
            List<String> names = one.streams().stream().map(StreamSpec::name).collect(toList());
            table.add(
                    one.what(),
                    names.stream().filter(name -> !overridden.containsKey(name)).collect(toList()),
                    one.leftAlone()
                            .or(() -> names.stream()
                                    .map(overridden::get)
                                    .filter(Objects::nonNull)
                                    .findFirst())
                            .orElse(null));
        }
        return table;
    }

    /** Takes back the streams, for good. */
    synchronized void withdraw() {
        withdrawn = true;
        onos.supply.supply(ROUTE, List.of());
        onos.supply.supply(INTENT, List.of());
    }

    @Override
    public void close() {
        onos.intents.removeListener(intentListener);
        onos.routes.removeListener(routeListener);
        loop.close();
    }
}
