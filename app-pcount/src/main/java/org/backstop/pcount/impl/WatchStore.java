package org.backstop.pcount.impl;

import com.google.common.util.concurrent.Uninterruptibles;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import org.backstop.core.text.BadInputException;
import org.backstop.pcount.plan.Watch;
import org.backstop.pcount.plan.WatchCodec;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.config.ConfigFactory;
import org.onosproject.net.config.NetworkConfigListener;
import org.onosproject.net.config.NetworkConfigRegistry;
import org.onosproject.net.config.basics.SubjectFactories;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the watches in netcfg, at {@code apps/org.backstop.pcount/monitoring}. */
final class WatchStore implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(WatchStore.class);
    private static final int CATCH_UP_POLLS = 50;
    private static final long POLL_MS = 20;

    private final NetworkConfigRegistry registry;
    private final ApplicationId appId;
    private final ConfigFactory<ApplicationId, WatchConfig> factory =
            new ConfigFactory<>(SubjectFactories.APP_SUBJECT_FACTORY, WatchConfig.class, "monitoring") {
                @Override
                public WatchConfig createConfig() {
                    return new WatchConfig();
                }
            };
    private final AtomicBoolean outdated = new AtomicBoolean(true);
    private final NetworkConfigListener listener = event -> {
        if (event.configClass() == WatchConfig.class) {
            outdated.set(true);
        }
    };
    private volatile List<Watch> watches = List.of();

    WatchStore(NetworkConfigRegistry registry, ApplicationId appId) {
        this.registry = registry;
        this.appId = appId;
        registry.addListener(listener);
        registry.registerConfigFactory(factory);
    }

    /** Cheap while nothing changes. */
    List<Watch> watches() {
        return outdated.getAndSet(false) ? reload() : watches;
    }

    private List<Watch> reload() {
        try {
            WatchConfig config = registry.getConfig(appId, WatchConfig.class);
            watches = config == null ? List.of() : config.watches();
        } catch (BadInputException e) {
            LOG.error("The stored watches cannot be read, so the previous ones stay: {}", e.getMessage());
        }
        return watches;
    }

    /** Changes the document, and returns once this node reads the change: netcfg reads from a cache that may lag. */
    synchronized void edit(UnaryOperator<List<Watch>> change) {
        List<Watch> changed = change.apply(new ArrayList<>(reload()));
        registry.applyConfig(appId, WatchConfig.class, WatchCodec.encode(changed));
        for (int i = 0; i < CATCH_UP_POLLS && !reload().equals(changed); i++) {
            Uninterruptibles.sleepUninterruptibly(POLL_MS, TimeUnit.MILLISECONDS);
        }
        outdated.set(true);
    }

    @Override
    public void close() {
        registry.removeListener(listener);
        registry.unregisterConfigFactory(factory);
    }
}
