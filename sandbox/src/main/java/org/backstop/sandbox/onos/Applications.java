package org.backstop.sandbox.onos;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.Multimap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.onosproject.app.ApplicationState;
import org.onosproject.core.Application;
import org.onosproject.core.ApplicationId;
import org.onosproject.core.DefaultApplicationId;

/** {@link CoreService} and {@link ApplicationService}. */
public final class Applications {
    private final Map<String, ApplicationId> ids = new HashMap<>();
    private final Set<Application> installed = ConcurrentHashMap.newKeySet();
    private final Set<String> inactive = ConcurrentHashMap.newKeySet();
    private final Multimap<String, Runnable> hooks = ArrayListMultimap.create();

    public synchronized ApplicationId registerApplication(String name) {
        return ids.computeIfAbsent(name, unknown -> new DefaultApplicationId(ids.size() + 1, name));
    }

    public synchronized ApplicationId getId(String name) {
        return ids.get(name);
    }

    public ApplicationState getState(ApplicationId app) {
        return inactive.contains(app.name()) ? ApplicationState.INSTALLED : ApplicationState.ACTIVE;
    }

    public Set<Application> getApplications() {
        return installed;
    }

    public synchronized void registerDeactivateHook(ApplicationId app, Runnable hook) {
        hooks.put(app.name(), hook);
    }

    /** Lists an app as installed. */
    public void install(String name) {
        installed.add(StandIn.of(Application.class, new Installed(registerApplication(name))));
    }

    public void activating(String name) {
        inactive.remove(name);
    }

    /** Does what ONOS does just before it stops an app's bundles. */
    public void deactivating(String name) {
        inactive.add(name);
        List<Runnable> due;
        synchronized (this) {
            due = new ArrayList<>(hooks.removeAll(name));
        }
        due.forEach(Runnable::run);
    }

    /** {@link Application}. */
    public static final class Installed {
        private final ApplicationId id;

        Installed(ApplicationId id) {
            this.id = id;
        }

        public ApplicationId id() {
            return id;
        }
    }
}
