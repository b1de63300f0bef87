package org.backstop.pcount.impl;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.backstop.pcount.monitor.Ledger;
import org.onlab.util.KryoNamespace;
import org.onosproject.store.service.EventuallyConsistentMap;
import org.onosproject.store.service.StorageService;
import org.onosproject.store.service.WallClockTimestamp;

/** The ledger's store. Results are frequent and soon out of date, so they are gossiped rather than agreed on. */
final class SharedResults implements Ledger.Store, AutoCloseable {
    private final EventuallyConsistentMap<String, String> map;
    private final AtomicLong lastStamp = new AtomicLong();

    SharedResults(StorageService storage) {
        // Of two writes with the same stamp, the map would keep the first.
        map = storage.<String, String>eventuallyConsistentMapBuilder()
                .withName("backstop-pcount-results")
                .withSerializer(KryoNamespace.newBuilder().register(WallClockTimestamp.class))
                .withTimestampProvider((key, value) -> new WallClockTimestamp(
                        lastStamp.updateAndGet(last -> Math.max(last + 1, System.currentTimeMillis()))))
                .build();
    }

    @Override
    public void put(String key, String value) {
        if (value == null) {
            map.remove(key);
        } else {
            map.put(key, value);
        }
    }

    @Override
    public Map<String, String> entries() {
        Map<String, String> copy = new HashMap<>();
        map.entrySet().forEach(entry -> copy.put(entry.getKey(), entry.getValue()));
        return copy;
    }

    /** Frees this node's copy; those of other nodes stay. */
    @Override
    public void close() {
        CompletableFuture<Void> unused = map.destroy();
    }
}
