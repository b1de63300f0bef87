package org.backstop.core.impl;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.Sets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import org.backstop.core.impl.run.Worker;
import org.backstop.core.impl.store.NetworkCodec;
import org.backstop.core.impl.store.SharedMap;
import org.backstop.core.impl.watch.Health;
import org.backstop.core.impl.watch.HealthTracker;
import org.backstop.core.impl.watch.Sensors;
import org.backstop.core.impl.watch.Surveyor;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.service.Event;
import org.backstop.core.service.LinkHealth;
import org.backstop.core.text.BadInputException;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;
import org.onosproject.net.device.DeviceEvent;
import org.onosproject.net.device.DeviceListener;
import org.onosproject.net.host.HostListener;
import org.onosproject.net.link.LinkListener;

/**
 * Listens to ONOS and keeps the snapshot and its health current. ONOS's event threads only wake its two workers: one
 * takes snapshots, which is slow, and the other reads ports, which is the failure path.
 */
final class NetworkWatch implements AutoCloseable {
    /** ONOS finds the two directions of a link one after the other. */
    private static final long GATHER_CHANGES_MS = 300;

    private static final long LOOK_EVERY_MS = 100;
    private static final String NETWORK = "network";

    private final Onos onos;
    private final SharedMap state;
    private final SharedMap lossy;
    private final Surveyor surveyor;
    private final HealthTracker tracker;
    private final Listener listener;
    private final Worker surveying;
    private final Worker looking;
    private final Set<ConnectPoint> flapped = ConcurrentHashMap.newKeySet();
    private final Set<DeviceId> removed = ConcurrentHashMap.newKeySet();
    private final AtomicLong newsNanos = new AtomicLong();
    private final DeviceListener deviceListener = this::deviceEvent;
    private final LinkListener linkListener = event -> topologyChanged();
    private final HostListener hostListener = event -> topologyChanged();

    private volatile Network network;
    private volatile Health health;
    private String encoded = "";

    /** What the watch needs from its owner, and tells it. */
    interface Listener {
        boolean isWriter();

        long holdDownMs();

        /** The hosts of declared streams. */
        Set<Endpoint> hostsInUse();

        void log(Event event);

        /** The snapshot or its health has changed, on news that came at that reading of {@link System#nanoTime()}. */
        void changed(long newsNanos);
    }

    NetworkWatch(Onos onos, SharedMap state, Executor background, Listener listener) {
        this.onos = onos;
        this.state = state;
        this.listener = listener;
        this.surveyor = new Surveyor(onos.devices, onos.links, onos.hosts, onos.cluster);
        this.tracker = new HealthTracker(Sensors.of(onos.devices, onos.links), listener::log);
        this.surveying = new Worker("topology", () -> survey(Failure.NONE));
        this.looking = new Worker("health", this::look);
        this.lossy = new SharedMap(onos.storage, "backstop-lossy", background, this::recheck);
        this.network = NetworkCodec.decode(state.json(NETWORK));
        this.health = tracker.look(network, Set.of(), Map.of(), 0, 0);
    }

    void start() {
        onos.devices.addListener(deviceListener);
        onos.links.addListener(linkListener);
        onos.hosts.addListener(hostListener);
        survey(Failure.NONE);
        look();
    }

    Health health() {
        return health;
    }

    /** Whether every change that ONOS has reported is in {@link #health()}. */
    boolean isSettled() {
        return surveying.isIdle()
                && health.network() == network
                && newsNanos.get() == 0
                && !health.has(LinkHealth.State.HELD);
    }

    private void deviceEvent(DeviceEvent event) {
        switch (event.type()) {
            case PORT_STATS_UPDATED:
                break;
            case PORT_UPDATED:
            case PORT_REMOVED:
                if (!event.port().isEnabled()) {
                    flapped.add(
                            new ConnectPoint(event.subject().id(), event.port().number()));
                }
                recheck();
                break;
            case DEVICE_REMOVED:
                removed.add(event.subject().id());
                topologyChanged();
                break;
            default:
                topologyChanged();
        }
    }

    private void topologyChanged() {
        surveying.wakeWithin(GATHER_CHANGES_MS);
    }

    void recheck() {
        newsNanos.compareAndSet(0, System.nanoTime());
        looking.wakeWithin(0);
    }

    private synchronized void survey(Failure forget) {
        Network known = network;
        List<Switch> gone = known.switches().stream()
                .filter(s -> removed.remove(s.id()) || forget.contains(s))
                .collect(toList());
        Network fresh = surveyor.survey(known, listener.hostsInUse(), Failure.of(known, forget.cables(), gone));
        String text = NetworkCodec.encode(fresh).toString();
        if (!text.equals(encoded)) {
            encoded = text;
            network = fresh;
            recheck();
        }
        if (listener.isWriter()) {
            state.put(NETWORK, text);
        }
    }

    private void look() {
        synchronized (tracker) {
            long news = newsNanos.get();
            Set<ConnectPoint> ports = new HashSet<>(flapped);
            flapped.removeAll(ports);
            Health before = health;
            health = tracker.look(
                    network,
                    ports,
                    new HashMap<>(lossy.view()),
                    System.nanoTime() / 1_000_000 & Long.MAX_VALUE,
                    listener.holdDownMs());
            if (!health.sameAs(before)) {
                listener.changed(news == 0 ? System.nanoTime() : news);
            }
            newsNanos.compareAndSet(news, 0);
        }
        looking.wakeWithin(LOOK_EVERY_MS);
    }

    void catchUp() {
        lossy.catchUp();
    }

    void markLossy(Cable cable, String reason) {
        if (!lossy.view().containsKey(cable.key())) {
            listener.log(Event.of(Event.Type.LINK_LOSSY, cable, reason));
        }
        lossy.put(cable.key(), reason);
        recheck();
    }

    void clearLossy(Cable cable) {
        if (lossy.view().containsKey(cable.key())) {
            listener.log(Event.of(Event.Type.LINK_CLEAN, cable, "it may be used again"));
        }
        lossy.remove(cable.key());
        recheck();
    }

    /** Drops what is down from the snapshot until ONOS finds it again. */
    Failure forgetDown() {
        if (!listener.isWriter()) {
            throw new BadInputException(
                    "only the writer can forget links; run this on the node that backstop-status names");
        }
        Health now = health;
        Failure down = Failure.of(
                now.network(),
                now.links().stream()
                        .filter(link -> link.state() == LinkHealth.State.DOWN)
                        .map(LinkHealth::cable)
                        .collect(toList()),
                Sets.intersection(now.down().switches(), now.disconnected()));
        survey(down);

        return down;
    }

    @Override
    public void close() {
        onos.devices.removeListener(deviceListener);
        onos.links.removeListener(linkListener);
        onos.hosts.removeListener(hostListener);
        lossy.close();
        surveying.close();
        looking.close();
    }
}
