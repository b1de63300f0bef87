package org.backstop.pcount.monitor;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.program.Layout;
import org.backstop.core.scheme.Instrument;
import org.backstop.core.service.Event;
import org.backstop.core.service.Installer;
import org.backstop.core.service.SchemeStatus;

/** What the monitor needs of Backstop's core. */
public interface Core {
    /** Whether this node writes to the switches. Only that one measures. */
    boolean isWriter();

    /** With the links that are down. */
    Network network();

    /** What is down at this moment. */
    Failure down();

    /** The way that each installed stream takes now. */
    List<Trace> routes();

    /** The states that the schemes are in. */
    Set<SchemeStatus.State> schemeStates();

    /** PCOUNT's share of tables and labels. */
    Layout layout();

    /** A new installer for PCOUNT's rules, which starts from those that ONOS has. */
    Installer installer();

    /** Completes once every scheme has dealt with it. */
    CompletableFuture<Void> instrument(Instrument instrument);

    /** The links that are marked as lossy, each with the reason given. */
    Map<Cable, String> lossyLinks();

    void markLossy(Cable cable, String reason);

    void clearLossy(Cable cable);

    void log(Event event);
}
