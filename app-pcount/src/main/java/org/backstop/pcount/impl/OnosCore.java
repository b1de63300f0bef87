package org.backstop.pcount.impl;

import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.program.Layout;
import org.backstop.core.scheme.Instrument;
import org.backstop.core.service.BackstopService;
import org.backstop.core.service.Event;
import org.backstop.core.service.Installer;
import org.backstop.core.service.LinkHealth;
import org.backstop.core.service.LinkHealthService;
import org.backstop.core.service.SchemeStatus;
import org.backstop.pcount.monitor.Core;
import org.onosproject.core.ApplicationId;

/** Core's two services, as the monitor sees them. */
@SuppressWarnings("deprecation") // release 1.0.0 exports the component with a field of that type
final class OnosCore implements Core {
    private static final int SLOT = 4;

    private final BackstopService backstop;
    private final LinkHealthService health;
    private final ApplicationId appId;

    OnosCore(BackstopService backstop, LinkHealthService health, ApplicationId appId) {
        this.backstop = backstop;
        this.health = health;
        this.appId = appId;
    }

    @Override
    public boolean isWriter() {
        return backstop.isWriter();
    }

    @Override
    public Network network() {
        return backstop.network();
    }

    @Override
    public Failure down() {
        return backstop.failure();
    }

    @Override
    public List<Trace> routes() {
        return backstop.schemes().stream()
                .flatMap(scheme -> backstop.deployment(scheme.name()).stream())
                .flatMap(deployment -> deployment.problem().streams().stream())
                .map(stream -> stream.name())
                .distinct()
                .flatMap(name -> backstop.route(name).stream())
                .collect(toList());
    }

    @Override
    public Set<SchemeStatus.State> schemeStates() {
        return backstop.status().schemes().stream().map(SchemeStatus::state).collect(toSet());
    }

    @Override
    public Layout layout() {
        return backstop.layout(appId, SLOT);
    }

    @Override
    public Installer installer() {
        return backstop.installer(layout());
    }

    @Override
    public CompletableFuture<Void> instrument(Instrument instrument) {
        return backstop.instrument(instrument);
    }

    @Override
    public Map<Cable, String> lossyLinks() {
        return health.unhealthyLinks().stream()
                .filter(link -> link.state() == LinkHealth.State.LOSSY)
                .collect(Collectors.toMap(LinkHealth::cable, LinkHealth::reason));
    }

    @Override
    public void markLossy(Cable cable, String reason) {
        health.markLossy(cable, reason);
    }

    @Override
    public void clearLossy(Cable cable) {
        health.clearLossy(cable);
    }

    @Override
    public void log(Event event) {
        backstop.log(event);
    }
}
