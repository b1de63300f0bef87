package org.backstop.core.impl.store;

import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.backstop.core.impl.run.Worker;
import org.backstop.core.service.Event;
import org.backstop.core.text.Names;
import org.onosproject.store.service.StorageService;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The latest events of all nodes. */
public final class EventLog implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(EventLog.class);
    private static final int KEPT = 1000;
    /** Storing an event takes milliseconds of processor time, which the reaction to it needs more. */
    private static final long AFTER_THE_REACTION_MS = 100;

    private final SharedMap stored;
    private final String node;
    private final Executor background;
    private final AtomicLong sequence = new AtomicLong();
    private final List<Consumer<Event>> listeners = new CopyOnWriteArrayList<>();
    private final Queue<Event> waiting = new ConcurrentLinkedQueue<>();
    private final Worker recorder;

    public EventLog(StorageService storage, String node, Executor background) {
        this.stored = new SharedMap(storage, "backstop-events", background, () -> {});
        this.node = node;
        this.background = background;
        this.recorder = new Worker("events", this::record);
    }

    /** Returns at once, since it is called on the failure path. Listeners hear the event before it is stored. */
    public void add(Event event) {
        waiting.add(event);
        recorder.wakeWithin(AFTER_THE_REACTION_MS);
        background.execute(() -> listeners.forEach(listener -> listener.accept(event)));
    }

    private synchronized void record() {
        for (Event event = waiting.poll(); event != null; event = waiting.poll()) {
            record(event);
        }
        if (stored.view().size() > KEPT) {
            stored.view().keySet().stream()
                    .sorted()
                    .limit(Math.max(0, stored.view().size() - KEPT))
                    .forEach(stored::remove);
        }
    }

    private void record(Event event) {
        LOG.info("{}", Names.printable(event.toString()));
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("time", event.time().toString())
                .put("type", event.type().name())
                .put("subject", event.subject())
                .put("detail", event.detail())
                .put("millis", event.millis().orElse(null));
        stored.put(
                String.format("%015d %012d %s", event.time().toEpochMilli(), sequence.incrementAndGet(), node),
                json.toString());
    }

    /** Oldest first. */
    public List<Event> events() {
        record();
        return stored.view().keySet().stream()
                .sorted()
                .map(stored::json)
                .filter(JsonNode::isObject)
                .map(json -> new Event(
                        Instant.parse(json.path("time").asText()),
                        com.google.common.base.Enums.getIfPresent(
                                        Event.Type.class, json.path("type").asText())
                                .or(Event.Type.NOTICE),
                        json.path("subject").asText(),
                        json.path("detail").asText(),
                        json.hasNonNull("millis") ? json.get("millis").asDouble() : null))
                .collect(toList());
    }

    /** Reads the store again, for the events that this node has missed while it was cut off. */
    public void catchUp() {
        stored.catchUp();
    }

    public void addListener(Consumer<Event> listener) {
        listeners.add(listener);
    }

    public void removeListener(Consumer<Event> listener) {
        listeners.remove(listener);
    }

    @Override
    public void close() {
        recorder.close();
        record();
        stored.close();
    }
}
