package org.backstop.sandbox.onos;

import com.google.common.collect.Maps;
import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.onosproject.store.service.AsyncConsistentMap;
import org.onosproject.store.service.ConsistentMap;
import org.onosproject.store.service.ConsistentMapBuilder;
import org.onosproject.store.service.EventuallyConsistentMap;
import org.onosproject.store.service.EventuallyConsistentMapBuilder;
import org.onosproject.store.service.MapEventListener;
import org.onosproject.store.service.Versioned;

/** {@link StorageService}, with maps in memory. */
public final class Storage {
    private final Map<String, Object> maps = new ConcurrentHashMap<>();

    public ConsistentMapBuilder<String, String> consistentMapBuilder() {
        return new ConsistentMapBuilder<>() {
            @Override
            @SuppressWarnings("unchecked")
            public ConsistentMap<String, String> build() {
                return StandIn.of(ConsistentMap.class, maps.computeIfAbsent(name(), Consistent::new));
            }

            @Override
            public AsyncConsistentMap<String, String> buildAsyncMap() {
                throw new UnsupportedOperationException("the sandbox has no asynchronous maps");
            }
        };
    }

    /** All of the builder's options are about replication, so it takes and ignores them. */
    public Object eventuallyConsistentMapBuilder() {
        Class<?> type = EventuallyConsistentMapBuilder.class;
        return Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (builder, method, arguments) -> method.getName().equals("build")
                        ? StandIn.of(EventuallyConsistentMap.class, new Eventual())
                        : builder);
    }

    /** {@link EventuallyConsistentMap}. */
    public static final class Eventual {
        private final Map<Object, Object> entries = new ConcurrentHashMap<>();

        public void put(Object key, Object value) {
            entries.put(key, value);
        }

        public Object get(Object key) {
            return entries.get(key);
        }

        public Object remove(Object key) {
            return entries.remove(key);
        }

        public Set<Map.Entry<Object, Object>> entrySet() {
            return entries.entrySet();
        }

        public CompletableFuture<Void> destroy() {
            return CompletableFuture.completedFuture(null);
        }
    }

    /** {@link ConsistentMap}. Its listeners would hear only what their own node has just written, so none is told. */
    public static final class Consistent {
        private final String name;
        private final Map<Object, Object> entries = new ConcurrentHashMap<>();

        Consistent(String name) {
            this.name = name;
        }

        private static Versioned<Object> versioned(Object value) {
            return value == null ? null : new Versioned<>(value, 0);
        }

        public String name() {
            return name;
        }

        public Versioned<Object> get(Object key) {
            return versioned(entries.get(key));
        }

        public Versioned<Object> put(Object key, Object value) {
            return versioned(entries.put(key, value));
        }

        public Versioned<Object> putIfAbsent(Object key, Object value) {
            return versioned(entries.putIfAbsent(key, value));
        }

        public Versioned<Object> remove(Object key) {
            return versioned(entries.remove(key));
        }

        public boolean remove(Object key, Object value) {
            return entries.remove(key, value);
        }

        public Set<Map.Entry<Object, Versioned<Object>>> entrySet() {
            return Maps.transformValues(entries, Consistent::versioned).entrySet();
        }

        public void addListener(MapEventListener<?, ?> listener) {}

        public void removeListener(MapEventListener<?, ?> listener) {}
    }
}
