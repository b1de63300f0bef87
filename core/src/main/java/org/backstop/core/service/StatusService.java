package org.backstop.core.service;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.text.Table;

/**
 * The network as Backstop sees it, how each stream is doing, and what has happened. It works on every node of a
 * cluster, and from any thread.
 */
public interface StatusService {
    /** The network as Backstop knows it, with the links and hosts that are down for now. */
    Network network();

    /** What is known to be down at this moment, in elements of {@link #network()}. */
    Failure failure();

    /** The way that a stream's packets take now, by the verifier's model; empty unless it is installed. */
    Optional<Trace> route(String stream);

    Status status();

    /** The latest events, oldest first. */
    List<Event> events();

    /** Hears each event that this node logs. A listener must not block. */
    void addListener(Consumer<Event> listener);

    void removeListener(Consumer<Event> listener);

    /** Whether this node is the one that writes to the switches. */
    boolean isWriter();

    /** The published tables by name. */
    Map<String, Supplier<Table>> published();
}
