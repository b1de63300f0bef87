package org.backstop.core.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.google.common.util.concurrent.Uninterruptibles;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.backstop.core.impl.store.EditLock;
import org.backstop.core.text.BadInputException;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.config.ConfigFactory;
import org.onosproject.net.config.NetworkConfigEvent;
import org.onosproject.net.config.NetworkConfigListener;
import org.onosproject.net.config.NetworkConfigRegistry;
import org.onosproject.net.config.basics.SubjectFactories;
import org.onosproject.store.service.StorageService;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An app's document in the network configuration, at {@code apps/APP/KEY}.
 *
 * <p>A mistaken edit is refused. But when an app starts, ONOS offers it the document that was there already, and
 * deletes one that is refused. That one is therefore always taken, and {@link #unreadable} says what is wrong with it.
 *
 * @param <T> the immutable value that the document holds
 */
public final class StoredDocument<T> implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(StoredDocument.class);
    private static final String FILE_LOADER = "org.onosproject.net.config.impl.NetworkConfigLoader";
    private static final long POLL_MS = 20;
    private static final int CATCH_UP_POLLS = 25;

    private final NetworkConfigRegistry registry;
    private final ApplicationId appId;
    private final String place;
    private final DocumentConfig<T> format;
    private final EditLock lock;
    private final ConfigFactory<ApplicationId, ? extends DocumentConfig<T>> factory;
    private final NetworkConfigListener listener;
    private volatile Thread registering;
    private volatile Consumer<T> check = proposed -> {};
    private volatile T value;
    private volatile String unreadable;
    /** What {@link #value} or {@link #unreadable} was made from. */
    private JsonNode lastRead;

    /**
     * Opens the document.
     *
     * @param configs makes new instances of the config class
     * @param changed runs on the executor after every change, from whichever node
     */
    public <C extends DocumentConfig<T>> StoredDocument(
            NetworkConfigRegistry registry,
            StorageService storage,
            ApplicationId appId,
            String key,
            Class<C> configClass,
            Supplier<C> configs,
            Executor executor,
            Runnable changed) {
        this.registry = registry;
        this.appId = appId;
        this.place = "apps/" + appId.name() + "/" + key;
        this.format = configs.get();
        this.value = format.decode(JsonNodeFactory.instance.objectNode());
        this.lock = new EditLock(storage, place);
        this.factory = new ConfigFactory<ApplicationId, C>(SubjectFactories.APP_SUBJECT_FACTORY, configClass, key) {
            @Override
            public C createConfig() {
                C config = configs.get();
                config.admitBy(StoredDocument.this::admit);
                return config;
            }
        };
        this.listener = event -> {
            if (event.configClass() == configClass && event.type() != NetworkConfigEvent.Type.CONFIG_UNREGISTERED) {
                executor.execute(() -> {
                    reload();
                    changed.run();
                });
            }
        };
        registry.addListener(listener);
        register();
        reload();
    }

    private void register() {
        registering = Thread.currentThread();
        try {
            registry.registerConfigFactory(factory);
        } catch (IllegalArgumentException e) {
            // ONOS has thrown it away without showing it to anybody. The app must start all the same.
            lastRead = JsonNodeFactory.instance.objectNode();
            fail("it was no JSON object, and ONOS has discarded it");
        } finally {
            registering = null;
        }
    }

    private void admit(JsonNode document) {
        if (!Thread.currentThread().equals(registering) && !comesFromStartupFile()) {
            check.accept(format.decode(document));
        }
    }

    /** Nobody would hear a refusal of network-cfg.json, and ONOS would drop the rest of the file over it. */
    private static boolean comesFromStartupFile() {
        return StackWalker.getInstance()
                .walk(frames -> frames.anyMatch(frame -> frame.getClassName().equals(FILE_LOADER)));
    }

    /** From now on, also refuses an edit for which the check throws. */
    public void refuseUnless(Consumer<T> newCheck) {
        this.check = newCheck;
    }

    /** The last value that could be read; that of an empty document if there was none. */
    public T value() {
        return value;
    }

    /** Where the document is and why it cannot be read. Nothing that it may have declared must then be removed. */
    public Optional<String> unreadable() {
        return Optional.ofNullable(unreadable);
    }

    /** Reads the document again, as a node must that may have missed an event. True if it has changed. */
    public synchronized boolean reload() {
        DocumentConfig<T> config = registry.getConfig(appId, factory.configClass());
        JsonNode document = config == null ? JsonNodeFactory.instance.objectNode() : config.node();
        if (document.equals(lastRead)) {
            return false;
        }
        lastRead = document.deepCopy();
        try {
            value = format.decode(document);
            unreadable = null;
        } catch (BadInputException e) {
            fail(e.getMessage());
        }
        return true;
    }

    private void fail(String cause) {
        unreadable = "the document at " + place + " in the network configuration cannot be used: " + cause;
        LOG.warn(unreadable);
    }

    /**
     * Changes the document, and returns once this node reads the change.
     *
     * @throws BadInputException if the change is mistaken or the document unreadable; nothing has then changed
     */
    public void edit(UnaryOperator<T> change) {
        try (EditLock.Turn turn = lock.await()) {
            awaitEdit(turn.lastEdit());
            if (unreadable != null) {
                throw new BadInputException(unreadable + "; post a corrected one there first");
            }
            T changed = change.apply(value);
            check.accept(changed);
            registry.applyConfig(appId, factory.configClass(), format.encode(changed));
            turn.edited(fingerprint(changed));
            awaitEdit(fingerprint(changed));
        }
    }

    /** Equal for equal values, on any node. */
    public String fingerprint(T of) {
        return Integer.toHexString(format.encode(of).toString().hashCode());
    }

    /** Netcfg reads from a cache, which may lag behind the last edit. After a plain post the wait just ends. */
    private void awaitEdit(String expected) {
        reload();
        for (int i = 0; expected != null && !fingerprint(value).equals(expected) && i < CATCH_UP_POLLS; i++) {
            Uninterruptibles.sleepUninterruptibly(POLL_MS, TimeUnit.MILLISECONDS);
            reload();
        }
    }

    @Override
    public void close() {
        registry.removeListener(listener);
        registry.unregisterConfigFactory(factory);
    }
}
