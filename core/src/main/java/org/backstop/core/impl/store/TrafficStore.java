package org.backstop.core.impl.store;

import com.google.common.util.concurrent.Uninterruptibles;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.Traffic;
import org.backstop.core.traffic.TrafficCodec;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.config.ConfigFactory;
import org.onosproject.net.config.NetworkConfigEvent;
import org.onosproject.net.config.NetworkConfigListener;
import org.onosproject.net.config.NetworkConfigRegistry;
import org.onosproject.net.config.basics.SubjectFactories;
import org.onosproject.store.service.ConsistentMap;
import org.onosproject.store.service.StorageService;
import org.onosproject.store.service.Versioned;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the declared traffic in netcfg, at {@code apps/org.backstop.core/traffic}. */
public final class TrafficStore implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(TrafficStore.class);
    private static final String LOCK = "editor";
    private static final String LAST_EDIT = "last";
    private static final long LOCK_EXPIRES_MS = 10_000;
    private static final long POLL_MS = 20;
    private static final int CATCH_UP_POLLS = 25;

    private final NetworkConfigRegistry registry;
    private final ApplicationId appId;
    private final ConsistentMap<String, String> edits;
    private final ConfigFactory<ApplicationId, TrafficConfig> factory;
    private final NetworkConfigListener listener;
    private volatile Consumer<Traffic> check = traffic -> {};
    private volatile Traffic traffic = Traffic.EMPTY;
    private volatile String unreadable;

    /** The callback runs after every change, from whichever node. */
    public TrafficStore(
            NetworkConfigRegistry registry,
            StorageService storage,
            ApplicationId appId,
            Executor background,
            Runnable changed) {
        this.registry = registry;
        this.appId = appId;
        this.edits = SharedMap.open(storage, "backstop-edits");
        this.factory = new ConfigFactory<>(SubjectFactories.APP_SUBJECT_FACTORY, TrafficConfig.class, "traffic") {
            @Override
            public TrafficConfig createConfig() {
                return new TrafficConfig(proposed -> check.accept(proposed));
            }
        };
        this.listener = event -> {
            if (event.configClass() == TrafficConfig.class
                    && event.type() != NetworkConfigEvent.Type.CONFIG_UNREGISTERED) {
                background.execute(() -> {
                    reload();
                    changed.run();
                });
            }
        };
        registry.addListener(listener);
        registry.registerConfigFactory(factory);
        reload();
    }

    /** From now on, refuses a document for which the check throws. What was stored before is taken as it is. */
    public void refuseUnless(Consumer<Traffic> newCheck) {
        this.check = newCheck;
    }

    public Traffic traffic() {
        return traffic;
    }

    /** Why the stored document cannot be read, as when a later release wrote it. Nothing may then be removed. */
    public Optional<String> unreadable() {
        return Optional.ofNullable(unreadable);
    }

    /** Reads the document again, in case its event was missed. True if it has changed. */
    public synchronized boolean catchUp() {
        Traffic before = traffic;
        return unreadable == null && !reload().equals(before);
    }

    private synchronized Traffic reload() {
        try {
            TrafficConfig config = registry.getConfig(appId, TrafficConfig.class);
            traffic = config == null ? Traffic.EMPTY : config.traffic();
            unreadable = null;
        } catch (BadInputException e) {
            unreadable = "the stored traffic cannot be read: " + e.getMessage();
            LOG.error(unreadable);
        }
        return traffic;
    }

    /** Changes the document. Netcfg has no compare-and-set, so edits from different nodes take turns. */
    public void edit(UnaryOperator<Traffic> change) {
        String token = lock();
        try {
            Traffic current = latest();
            if (unreadable != null) {
                throw new BadInputException(unreadable);
            }
            Traffic changed = change.apply(current);
            check.accept(changed);
            registry.applyConfig(appId, TrafficConfig.class, TrafficCodec.encode(changed));
            edits.put(LAST_EDIT, fingerprint(changed));
            latest();
        } finally {
            edits.remove(LOCK, token);
        }
    }

    /** Equal for equal documents, on any node. */
    public static String fingerprint(Traffic of) {
        return Integer.toHexString(TrafficCodec.encode(of).toString().hashCode());
    }

    /**
     * Netcfg reads from a cache, which may lag behind the last edit. After an edit by plain netcfg the wait just ends.
     */
    private Traffic latest() {
        String expected = Versioned.valueOrNull(edits.get(LAST_EDIT));
        for (int i = 0; !fingerprint(reload()).equals(expected) && expected != null && i < CATCH_UP_POLLS; i++) {
            Uninterruptibles.sleepUninterruptibly(POLL_MS, TimeUnit.MILLISECONDS);
        }
        return traffic;
    }

    private String lock() {
        String token = UUID.randomUUID().toString();
        String holder = null;
        long heldSince = 0;
        for (Versioned<String> held = edits.putIfAbsent(LOCK, token);
                held != null;
                held = edits.putIfAbsent(LOCK, token)) {
            if (!held.value().equals(holder)) {
                holder = held.value();
                heldSince = System.currentTimeMillis();
            } else if (System.currentTimeMillis() - heldSince > LOCK_EXPIRES_MS) {
                edits.remove(LOCK, holder);
            }
            Uninterruptibles.sleepUninterruptibly(POLL_MS, TimeUnit.MILLISECONDS);
        }
        return token;
    }

    @Override
    public void close() {
        registry.removeListener(listener);
        registry.unregisterConfigFactory(factory);
    }
}
