package org.backstop.pcount.impl;

import com.google.common.base.Splitter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.backstop.pcount.monitor.Ledger;
import org.onlab.util.KryoNamespace;
import org.onosproject.cluster.NodeId;
import org.onosproject.store.service.EventuallyConsistentMap;
import org.onosproject.store.service.StorageService;
import org.onosproject.store.service.WallClockTimestamp;

/**
 * The ledger's store. Results are frequent and soon out of date, so they are gossiped rather than agreed on.
 *
 * <p>ONOS does not repair a gossiped map that is written several times a second. So the writer also sends a numbered
 * heartbeat, and a node that misses one, or hears a new writer, fetches the whole map again.
 */
final class SharedResults implements Ledger.Store, AutoCloseable {
    private static final String HEARTBEAT = "heartbeat";
    /** Written once by each writer, so a map that lacks it has not been fetched whole. */
    private static final String WRITER = "writer";

    private static final long BEAT_EVERY_MS = 1_000;

    private final StorageService storage;
    private final AtomicLong lastStamp = new AtomicLong();
    private EventuallyConsistentMap<String, String> map;
    private boolean closed;
    /** Who sent the last heartbeat that this node has seen, and its number. */
    private String sender = "";

    private long number;
    private boolean writing;
    private long beatAtMs;

    SharedResults(StorageService storage) {
        this.storage = storage;
        this.map = open();
    }

    /** A new map starts with what the other nodes have. */
    private EventuallyConsistentMap<String, String> open() {
        // Without NodeId, ONOS cannot ask for it, and does not say so.
        // Of two writes with the same stamp, the map would keep the first.
        return storage.<String, String>eventuallyConsistentMapBuilder()
                .withName("backstop-pcount-results")
                .withSerializer(KryoNamespace.newBuilder().register(WallClockTimestamp.class, NodeId.class))
                .withTimestampProvider((key, value) -> new WallClockTimestamp(
                        lastStamp.updateAndGet(last -> Math.max(last + 1, System.currentTimeMillis()))))
                .build();
    }

    /** To be called many times a second. */
    synchronized void keepUp(boolean isWriter) {
        if (closed) {
            return;
        }
        if (isWriter && !writing) {
            sender = UUID.randomUUID().toString();
        }
        writing = isWriter;
        if (!isWriter) {
            Optional.ofNullable(map.get(HEARTBEAT)).ifPresent(this::hear);
        } else if (System.currentTimeMillis() >= beatAtMs) {
            beatAtMs = System.currentTimeMillis() + BEAT_EVERY_MS;
            if (!holds(WRITER, sender)) {
                map.put(WRITER, sender);
            }
            map.put(HEARTBEAT, sender + " " + ++number);
        }
    }

    private void hear(String heartbeat) {
        List<String> words = Splitter.on(' ').splitToList(heartbeat);
        long step = Long.parseLong(words.get(1)) - number;
        boolean missed = !words.get(0).equals(sender) || step > 1 || (step == 1 && !holds(WRITER, sender));
        sender = words.get(0);
        number = Long.parseLong(words.get(1));
        if (missed) {
            map.destroy().join();
            map = open();
        }
    }

    @Override
    public synchronized void put(String key, String value) {
        if (value == null) {
            map.remove(key);
        } else {
            map.put(key, value);
        }
    }

    @Override
    public synchronized boolean holds(String key, String value) {
        return value.equals(map.get(key));
    }

    @Override
    public synchronized Map<String, String> entries() {
        Map<String, String> copy = new HashMap<>();
        map.entrySet().forEach(entry -> copy.put(entry.getKey(), entry.getValue()));
        copy.keySet().removeAll(List.of(HEARTBEAT, WRITER));
        return copy;
    }

    /** Frees this node's copy; those of other nodes stay. */
    @Override
    public synchronized void close() {
        closed = true;
        CompletableFuture<Void> unused = map.destroy();
    }
}
