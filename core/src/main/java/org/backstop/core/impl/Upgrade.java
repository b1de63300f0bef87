package org.backstop.core.impl;

import java.util.concurrent.TimeUnit;
import org.onosproject.cfg.ComponentConfigService;
import org.onosproject.cfg.ConfigProperty;

/**
 * Core's property {@code upgrading}, which {@code ./backstop install} sets while it replaces apps. Nothing is written
 * to the switches meanwhile, so the apps that leave take no rule with them, and those that come see all streams and
 * schemes before they decide what is stale.
 */
final class Upgrade {
    static final String WARNING =
            "an upgrade is under way, and the switches are left as they are; if it has broken off,"
                    + " run ./backstop install again, or set core's property upgrading to false";

    private static final String COMPONENT = BackstopManager.class.getName();
    private static final String PROPERTY = "upgrading";
    private static final long LAPSES_AFTER_NANOS = TimeUnit.MINUTES.toNanos(10);

    private final ComponentConfigService config;
    private long lastOffNanos = System.nanoTime();

    Upgrade(ComponentConfigService config) {
        this.config = config;
    }

    /** Asks ONOS, since a component hears of a change up to a second later. */
    boolean isUnderWay() {
        ConfigProperty property = config.getProperty(COMPONENT, PROPERTY);
        return property != null && Boolean.parseBoolean(property.value());
    }

    /** Ends an upgrade that nobody seems to be carrying out. To be called often, from one thread. */
    void lapse() {
        if (!isUnderWay()) {
            lastOffNanos = System.nanoTime();
        } else if (System.nanoTime() - lastOffNanos > LAPSES_AFTER_NANOS) {
            config.unsetProperty(COMPONENT, PROPERTY);
        }
    }
}
