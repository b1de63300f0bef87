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
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.onosproject.store.service.ConsistentMap;
import org.onosproject.store.service.MapEvent;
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

    private final StorageService storage;
    private final String name;
    private final Map<String, String> local = new ConcurrentHashMap<>();
    private final AtomicInteger unwritten = new AtomicInteger();
    private final Executor background;
    private final Runnable changed;
    private volatile long confirmedNanos;

    /** Null after a request has failed, until the next one. */
    private volatile Session session;

    /**
     * Opens a map.
     *
     * @param background one thread, on which writes go to the store in order
     * @param changed runs after every change, from whichever node
     */
    public SharedMap(StorageService storage, String name, Executor background, Runnable changed) {
        this.storage = storage;
        this.name = name;
        this.background = background;
        this.changed = changed;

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

    /** How long ago this node made the last request that the store has answered. */
    public long silenceMs() {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - confirmedNanos);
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
            later(stored -> stored.put(key, value));
        }
    }

    public void remove(String key) {
        if (local.remove(key) != null) {
            later(stored -> stored.remove(key));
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
        request(ConsistentMap::entrySet)
                .forEach(entry -> all.put(entry.getKey(), entry.getValue().value()));
        return all;
    }

    /**
     * A session whose request timed out in a partition may time out for ever after, so the next request opens another.
     */
    private <T> T request(Function<ConsistentMap<String, String>, T> request) {
        Session used = session();
        try {
            long asked = System.nanoTime();
            T answer = request.apply(used.stored);
            confirmedNanos = asked;
            return answer;
        } catch (StorageException e) {
            if (session == used) {
                session = null;
            }
            throw e;
        }
    }

    private synchronized Session session() {
        Session current = session;
        if (current == null) {
            current = new Session(open(storage, name));
            current.stored.addListener(current);
            session = current;
        }
        return current;
    }

    private void later(Function<ConsistentMap<String, String>, ?> write) {
        unwritten.incrementAndGet();
        background.execute(() -> {
            try {
                request(write);
            } catch (StorageException e) {
                LOG.warn("Could not write to {}: {}", name, e.toString());
            } finally {
                unwritten.decrementAndGet();
            }
        });
    }

    @Override
    public void close() {
        Optional.ofNullable(session).ifPresent(last -> last.stored.removeListener(last));
    }

    /** One connection to the store. Its events count while it is the current one. */
    private final class Session implements MapEventListener<String, String> {
        final ConsistentMap<String, String> stored;

        Session(ConsistentMap<String, String> stored) {
            this.stored = stored;
        }

        @Override
        public void event(MapEvent<String, String> event) {
            if (session == this) {
                local.compute(event.key(), (key, old) -> Versioned.valueOrNull(event.newValue()));
                changed.run();
            }
        }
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
