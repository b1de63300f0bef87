package org.backstop.membership.impl;

import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Program;
import org.backstop.core.service.Event;
import org.backstop.core.service.ExtensionService;
import org.backstop.core.service.Installer;
import org.backstop.core.service.VerificationService;
import org.backstop.membership.compile.Traps;
import org.backstop.membership.learn.Ranges;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.DeviceId;

/** Keeps the app's own rules in the switches. It waits for them, so it has a thread apart from the protocol's. */
final class TrapWriter {
    /** Somebody may have removed a rule by hand, and a switch that was away may have brought old ones back. */
    private static final long REREAD_EVERY_MS = 20_000;

    private static final long RETRY_MS = 1_000;

    private final ApplicationId appId;
    private final VerificationService verificationService;
    private final ExtensionService extensionService;

    private volatile Order wanted;
    private volatile Order done;
    private Installer installer;
    private long rereadMs;
    private String problem = "";

    private static final class Order {
        final Traps traps;
        final Set<DeviceId> switches;

        Order(Traps traps, Set<DeviceId> switches) {
            this.traps = traps;
            this.switches = switches;
        }
    }

    TrapWriter(ApplicationId appId, VerificationService verificationService, ExtensionService extensionService) {
        this.appId = appId;
        this.verificationService = verificationService;
        this.extensionService = extensionService;
    }

    /** The switches must have a control connection. */
    void want(Traps traps, Set<DeviceId> switches) {
        wanted = new Order(traps, switches);
    }

    /** This node is no longer the writer. */
    void rest() {
        wanted = null;
    }

    /** The switches that send up reports and first packets for these ranges. */
    Set<DeviceId> armed(Ranges ranges) {
        Order last = done;
        return last != null && last.traps.ranges().equals(ranges) ? last.switches : Set.of();
    }

    /** Does what is due, if anything. */
    synchronized void write(long now) {
        Order order = wanted;
        if (order == null) {
            installer = null;
            done = null;
            return;
        }
        boolean idle = order.traps.ranges().isEmpty() && problem.isEmpty();
        boolean reread = installer == null || (now >= rereadMs && !idle);
        if (!reread && (order == done || !problem.isEmpty())) {
            return;
        }
        Layout layout = extensionService.layout(appId, freeSlot());
        if (reread || done == null || !order.switches.equals(done.switches)) {
            installer = extensionService.installer(layout);
            rereadMs = now + REREAD_EVERY_MS;
        }
        try {
            Program target = order.traps.compile(layout, order.switches);
            installer.make(target, new CompletableFuture<>());
            done = order;
            installer.sweep(target, new CompletableFuture<>());
            problem = "";
        } catch (Installer.InstallException e) {
            if (!problem.equals(e.getMessage())) {
                extensionService.log(Event.of(Event.Type.REFUSED, "membership", e.getMessage()));
            }
            problem = e.getMessage();
            rereadMs = now + RETRY_MS;
        }
    }

    /** The app needs only priorities, so it takes whichever share no scheme has. */
    private int freeSlot() {
        return IntStream.iterate(Layout.SLOTS - 1, slot -> slot > 0, slot -> slot - 1)
                .filter(slot -> verificationService.schemes().stream().noneMatch(scheme -> scheme.slot() == slot))
                .findFirst()
                .orElse(0);
    }
}
