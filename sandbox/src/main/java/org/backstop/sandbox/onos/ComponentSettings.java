package org.backstop.sandbox.onos;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Hashtable;
import java.util.Map;
import java.util.Optional;
import org.backstop.core.settings.Settings;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.text.Table;
import org.onosproject.cfg.ConfigProperty;
import org.osgi.service.cm.ConfigurationAdmin;

/** {@link ComponentConfigService}, which hands properties to OSGi's configuration service as ONOS's does. */
public final class ComponentSettings {
    private final ConfigurationAdmin admin;
    private final Map<String, Settings> components = new java.util.concurrent.ConcurrentSkipListMap<>();

    public ComponentSettings(ConfigurationAdmin admin) {
        this.admin = admin;
    }

    public void registerProperties(Class<?> component) {
        components.putIfAbsent(component.getName(), Settings.declaredBy(component));
    }

    /** The values are kept, as in ONOS, for when the app is activated again. */
    public void unregisterProperties(Class<?> component, boolean clear) {}

    /** Null for ONOS's own components, which are not here. */
    public ConfigProperty getProperty(String component, String name) {
        return Optional.ofNullable(components.get(component))
                .map(settings ->
                        ConfigProperty.defineProperty(name, ConfigProperty.Type.STRING, settings.text(name), ""))
                .orElse(null);
    }

    /** Core does this to the one flag that lapses. */
    public void unsetProperty(String component, String name) {
        setProperty(component, name, Settings.core().text(name));
    }

    @SuppressWarnings("JdkObsolete") // OSGi's API
    public synchronized void setProperty(String component, String name, String value) {
        if (!components.containsKey(component)) {
            throw new BadInputException(
                    "there is no component " + Names.quote(component) + Names.suggest(component, components.keySet()));
        }
        components.put(component, components.get(component).with(name, value));
        try {
            admin.getConfiguration(component, "?")
                    .update(new Hashtable<>(components.get(component).values()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Every setting of every component. */
    public Table table() {
        Table table = new Table("component", "name", "value");
        components.forEach(
                (component, settings) -> settings.values().forEach((name, value) -> table.add(component, name, value)));
        return table;
    }
}
