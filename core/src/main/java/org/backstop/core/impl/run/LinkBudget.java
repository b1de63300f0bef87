package org.backstop.core.impl.run;

import com.google.common.collect.Maps;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.backstop.core.verify.LinkLoads;

/** What each scheme's latest plan puts on the links. Planners hold its lock while they move, so they move in turns. */
public final class LinkBudget {
    private final Map<String, LinkLoads> byScheme = new ConcurrentHashMap<>();
    private final Map<String, Runnable> listeners = new ConcurrentHashMap<>();

    /** The listener hears when another scheme's loads have changed. */
    void join(String scheme, Runnable listener) {
        listeners.put(scheme, listener);
    }

    void leave(String scheme) {
        listeners.remove(scheme);
        publish(scheme, LinkLoads.NONE);
    }

    void publish(String scheme, LinkLoads loads) {
        LinkLoads before = byScheme.put(scheme, loads);
        if (!loads.equals(before == null ? LinkLoads.NONE : before)) {
            Maps.filterKeys(listeners, name -> !name.equals(scheme)).values().forEach(Runnable::run);
        }
    }

    LinkLoads ofOthers(String scheme) {
        return Maps.filterKeys(byScheme, name -> !name.equals(scheme)).values().stream()
                .reduce(LinkLoads.NONE, LinkLoads::plus);
    }
}
