package org.backstop.core.impl.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.Sets;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import org.onosproject.store.service.ConsistentMap;
import org.onosproject.store.service.MapEventListener;
import org.onosproject.store.service.Serializer;
import org.onosproject.store.service.StorageException;
import org.onosproject.store.service.StorageService;
import org.onosproject.store.service.Versioned;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A map of strings in ONOS's consistent store that is read and written without waiting for the cluster. */
public final class SharedMap implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SharedMap.class);
    private static final ObjectMapper JSON = new ObjectMapper();

    private final ConsistentMap<String, String> stored;
    private final Map<String, String> local = new ConcurrentHashMap<>();
    private final AtomicInteger unwritten = new AtomicInteger();
    private final Executor background;
    private final Runnable changed;
    private final MapEventListener<String, String> listener;

    /**
     * Opens a map.
     *
     * @param background one thread, on which writes go to the store in order
     * @param changed runs after every change, from whichever node
     */
    public SharedMap(StorageService storage, String name, Executor background, Runnable changed) {
        this.stored = open(storage, name);
        this.background = background;
        this.changed = changed;
        this.listener = event -> {
            local.compute(event.key(), (key, old) -> Versioned.valueOrNull(event.newValue()));
            changed.run();
        };
        stored.addListener(listener);
        read().forEach(local::putIfAbsent);
    }

    static ConsistentMap<String, String> open(StorageService storage, String name) {
        return storage.<String, String>consistentMapBuilder()
                .withName(name)
                .withSerializer(new Utf8())
                .build();
    }

    public Map<String, String> view() {
        return Collections.unmodifiableMap(local);
    }

    /** A missing node if the key is absent. */
    public JsonNode json(String key) {
        try {
            return JSON.readTree(local.getOrDefault(key, ""));
        } catch (IOException e) {
            throw new UncheckedIOException("the stored '" + key + "' is not JSON", e);
        }
    }

    public void put(String key, String value) {
        if (!value.equals(local.put(key, value))) {
            later(() -> stored.put(key, value));
        }
    }

    public void remove(String key) {
        if (local.remove(key) != null) {
            later(() -> stored.remove(key));
        }
    }

    /** Reads the store again, and waits for it. A node that was cut off never gets the events that it missed. */
    public void catchUp() {
        Map<String, String> before = new HashMap<>(local);
        if (unwritten.get() > 0) {
            return;
        }
        Map<String, String> fresh = read();
        if (!fresh.equals(before)) {
            for (String key : Sets.union(before.keySet(), fresh.keySet())) {
                // What has changed during the reading is newer still.
                local.compute(key, (same, now) -> Objects.equals(now, before.get(key)) ? fresh.get(key) : now);
            }
            changed.run();
        }
    }

    private Map<String, String> read() {
        Map<String, String> all = new HashMap<>();
        stored.entrySet()
                .forEach(entry -> all.put(entry.getKey(), entry.getValue().value()));
        return all;
    }

    private void later(Runnable write) {
        unwritten.incrementAndGet();
        background.execute(() -> {
            try {
                write.run();
            } catch (StorageException e) {
                LOG.warn("Could not write to {}: {}", stored.name(), e.toString());
            } finally {
                unwritten.decrementAndGet();
            }
        });
    }

    @Override
    public void close() {
        stored.removeListener(listener);
    }

    /** Text needs no class of ours, so what one release stored, any other can read. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    private static final class Utf8 implements Serializer {
        @Override
        public <T> byte[] encode(T object) {
            return ((String) object).getBytes(StandardCharsets.UTF_8);
        }

        @Override
        public <T> T decode(byte[] bytes) {
            return (T) new String(bytes, StandardCharsets.UTF_8);
        }

        @Override
        public <T> T copy(T object) {
            return object;
        }
    }
}
