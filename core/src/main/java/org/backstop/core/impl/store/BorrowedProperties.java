package org.backstop.core.impl.store;

import com.google.common.base.Splitter;
import java.util.List;
import java.util.UUID;
import org.onosproject.cfg.ComponentConfigService;
import org.onosproject.cfg.ConfigProperty;
import org.onosproject.store.service.ConsistentMap;
import org.onosproject.store.service.StorageService;
import org.onosproject.store.service.Versioned;

/**
 * Turns on flags of ONOS's own components, and puts each back as it was found. What was found is stored before anything
 * is changed, so that it outlasts a restart and an upgrade.
 */
public final class BorrowedProperties {
    private final ComponentConfigService config;
    /** By "COMPONENT NAME", "VALUE TOKEN". The token keeps a node from striking out another's newer entry. */
    private final ConsistentMap<String, String> found;

    private boolean ended;

    public BorrowedProperties(ComponentConfigService config, StorageService storage) {
        this(config, SharedMap.open(storage, "backstop-borrowed-1"));
    }

    BorrowedProperties(ComponentConfigService config, ConsistentMap<String, String> found) {
        this.config = config;
        this.found = found;
    }

    /** Turns the flag on, or puts it back if Backstop is the one who turned it on. */
    public synchronized void need(String component, String name, boolean needed) {
        ConfigProperty property = config.getProperty(component, name);
        if (property == null || ended) {
            return;
        }
        String key = component + " " + name;
        if (needed && !property.asBoolean()) {
            found.put(key, property.value() + " " + UUID.randomUUID());
            config.setProperty(component, name, "true");
            return;
        }
        String entry = needed ? null : Versioned.valueOrNull(found.get(key));
        if (entry != null) {
            String value = words(entry).get(0);
            if (value.equals(property.defaultValue())) {
                config.unsetProperty(component, name);
            } else {
                config.setProperty(component, name, value);
            }
            found.remove(key, entry);
        }
    }

    /** Puts all back, and borrows none again. */
    public synchronized void end() {
        found.entrySet().stream()
                .map(entry -> words(entry.getKey()))
                .forEach(key -> need(key.get(0), key.get(1), false));
        ended = true;
    }

    private static List<String> words(String text) {
        return Splitter.on(' ').splitToList(text);
    }
}
