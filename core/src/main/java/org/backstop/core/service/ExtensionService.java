package org.backstop.core.service;

import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.backstop.core.program.Layout;
import org.backstop.core.scheme.Instrument;
import org.backstop.core.text.Table;
import org.onosproject.core.ApplicationId;

/**
 * What an app beside the schemes needs of core: a share of the switches, and ways to report. It works on every node of
 * a cluster, and from any thread.
 */
public interface ExtensionService {
    /** Shows an app's trouble among this node's {@linkplain Status#warnings warnings}. An empty text ends that. */
    default void setWarning(String app, String text) {}

    /** Adds to the event log. */
    void log(Event event);

    /** Looks at ports and links again at once, say because a switch has sent up a packet that it could not route. */
    void recheck();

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
}
