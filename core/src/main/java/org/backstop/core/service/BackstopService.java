package org.backstop.core.service;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Program;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Instrument;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.text.Table;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;
import org.onosproject.core.ApplicationId;

/** Declared traffic and the state of its protection. It works on every node of a cluster, and from any thread. */
public interface BackstopService {
    /** The operator's document. {@link #status()} also lists the streams that apps have handed in. */
    Traffic traffic();

    /**
     * Declares a stream. One without a scheme gets the only active scheme for its kind.
     *
     * @return the stream as it was stored
     * @throws BadInputException if it is mistaken, in which case nothing changes
     */
    StreamSpec add(StreamSpec spec);

    /** Removes all of the named streams or, if one does not exist, none. */
    void remove(Collection<String> names);

    /**
     * Changes the traffic document in one step, which no other edit can cross. {@link StreamEdits} has the usual ones.
     *
     * @throws BadInputException if the result is mistaken, in which case nothing changes
     */
    default void edit(UnaryOperator<Traffic> change) {
        throw new UnsupportedOperationException("this service cannot edit traffic in place");
    }

    /** The network as Backstop knows it, with the links and hosts that are down for now. */
    Network network();

    /** What is known to be down at this moment, in elements of {@link #network()}. */
    Failure failure();

    /** The active schemes. */
    List<Scheme<?>> schemes();

    /** A scheme's current plan, Program and verifier; empty if it has none. */
    Optional<Deployment> deployment(String scheme);

    /** The rules and groups that a scheme wants in the switches now: its Program with any reaction to failures. */
    Program program(String scheme);

    /** The part of {@link #program} that ONOS does not hold as it should, on switches with a control connection. */
    Program notInstalled(String scheme);

    /** The way that a stream's packets take now, by the verifier's model; empty unless it is installed. */
    Optional<Trace> route(String stream);

    Status status();

    /** Shows an app's trouble among this node's {@linkplain Status#warnings warnings}. An empty text ends that. */
    default void setWarning(String app, String text) {}

    /** The latest events, oldest first. */
    List<Event> events();

    /** Adds to the event log. */
    void log(Event event);

    /** Hears each event that this node logs. A listener must not block. */
    void addListener(Consumer<Event> listener);

    void removeListener(Consumer<Event> listener);

    /** Looks at ports and links again at once, say because a switch has sent up a packet that it could not route. */
    void recheck();

    /**
     * Plans all streams as if they were new, instead of leaving routes where failures and edits have put them.
     *
     * @throws BadInputException unless this node is the writer
     */
    default void planAfresh() {
        throw new UnsupportedOperationException();
    }

    /** Whether this node is the one that writes to the switches. */
    boolean isWriter();

    /** An app's share of tables and labels under the current settings. */
    Layout layout(ApplicationId appId, int slot);

    /**
     * A new installer for an app that is no scheme. It starts from what ONOS has for that app; use it on the writer.
     */
    Installer installer(Layout layout);

    /** Sets what measures the schemes' traffic. The future completes once every scheme has dealt with the change. */
    CompletableFuture<Void> instrument(Instrument instrument);

    /**
     * Adds a named table, such as the loss per link, that the REST API and the dashboard show while its app is active.
     */
    void publish(String name, Supplier<Table> table);

    void unpublish(String name);

    /** The published tables by name. */
    Map<String, Supplier<Table>> published();
}
