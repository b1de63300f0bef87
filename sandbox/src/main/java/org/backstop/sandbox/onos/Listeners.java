package org.backstop.sandbox.onos;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.onosproject.event.Event;
import org.onosproject.event.EventListener;

/** The listeners of one service. */
public class Listeners<E extends Event<?, ?>> {
    private final List<EventListener<E>> listeners = new CopyOnWriteArrayList<>();

    public void addListener(EventListener<E> listener) {
        listeners.add(listener);
    }

    public void removeListener(EventListener<E> listener) {
        listeners.remove(listener);
    }

    void post(E event) {
        listeners.stream().filter(listener -> listener.isRelevant(event)).forEach(listener -> listener.event(event));
    }
}
