package org.backstop.core.impl.install;

import static java.util.stream.Collectors.toSet;

import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import org.backstop.core.impl.store.BorrowedProperties;
import org.onosproject.net.DeviceId;
import org.onosproject.net.device.DeviceService;

/**
 * Keeps the switches' rules over a restart of ONOS. A single node forgets its flow and group stores, and by default
 * then deletes all that it finds in a switch. So ONOS is told to leave unknown rules and groups alone and, for as long
 * as switches are reporting in for the first time, to take their rules into its store, where the installer finds them.
 */
public final class Adoption {
    private static final String FLOWS = "org.onosproject.net.flow.impl.FlowRuleManager";
    private static final String GROUPS = "org.onosproject.store.group.impl.DistributedGroupStore";
    /** ONOS polls a switch every five seconds. A poll from before this app started has imported nothing. */
    private static final long POLLED_AFTER_MS = 7_000;

    private static final long LONGEST_WAIT_MS = 30_000;

    private final BorrowedProperties properties;
    private final DeviceService devices;
    private final Set<DeviceId> unheard;
    private final long start = System.currentTimeMillis();
    private Boolean importing;
    private volatile boolean ready;

    /** The switches are those that may hold rules from before. */
    public Adoption(BorrowedProperties properties, DeviceService devices, Collection<DeviceId> switches) {
        this.properties = properties;
        this.devices = devices;
        this.unheard = new HashSet<>(switches);
        this.ready = switches.isEmpty();
    }

    /** Sets or takes back the two settings that outlast a restart. */
    public static void keepUnknownRules(BorrowedProperties properties, boolean keep) {
        properties.need(FLOWS, "allowExtraneousRules", keep);
        properties.need(GROUPS, "allowExtraneousGroups", keep);
    }

    /** Whether every switch has been heard, or has been waited for long enough. */
    public boolean isReady() {
        return ready;
    }

    /** To be called often. Returns the switches that have been heard since the last call. */
    public Set<DeviceId> poll() {
        long now = System.currentTimeMillis();
        Set<DeviceId> heard = unheard.stream()
                .filter(id -> devices.isAvailable(id)
                        && now - Math.max(start, devices.getLastUpdatedInstant(id)) > POLLED_AFTER_MS)
                .collect(toSet());
        unheard.removeAll(heard);
        boolean connecting = unheard.stream().anyMatch(devices::isAvailable);
        ready |= !connecting && (unheard.isEmpty() || now - start > LONGEST_WAIT_MS);
        // Left on, importing could revive another app's rule from a counter report that crosses its removal.
        boolean wanted = connecting || !ready;
        if (importing == null || importing != wanted) {
            properties.need(FLOWS, "importExtraneousRules", wanted);
            importing = wanted;
        }
        return heard;
    }
}
