package org.backstop.core.impl;

import java.util.Map;
import org.backstop.core.program.Layout;
import org.backstop.core.settings.Settings;
import org.onosproject.core.ApplicationId;
import org.onosproject.core.DefaultApplicationId;

/** Core's own settings, checked. */
final class CoreSettings {
    private static final int HOUR_MS = 3_600_000;

    final long replanDelayMs;
    final long holdDownMs;
    final long drainMs;
    final boolean adoptRules;

    private final Settings all;

    /** Throws {@link BadInputException} for a wrong value. */
    CoreSettings(Map<String, ?> properties) {
        all = Settings.core().withKnown(properties);
        replanDelayMs = all.integer("replanDelayMs", 0, HOUR_MS);
        holdDownMs = all.integer("holdDownMs", 0, HOUR_MS);
        drainMs = all.integer("drainMs", 0, 10_000);
        adoptRules = all.flag("adoptRules");
        Layout.of(new DefaultApplicationId(0, "org.backstop"), 0, all);
    }

    Layout layout(ApplicationId appId, int slot) {
        return Layout.of(appId, slot, all);
    }
}
