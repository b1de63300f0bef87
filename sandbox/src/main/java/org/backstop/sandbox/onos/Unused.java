package org.backstop.sandbox.onos;

import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import org.onosproject.event.Event;
import org.onosproject.store.cluster.messaging.MessageSubject;

/** The services for intents, multicast routes and messages between nodes. The sandbox has none of the three. */
public final class Unused extends Listeners<Event<?, ?>> {
    public Set<Object> getIntents() {
        return Set.of();
    }

    public Set<Object> getRoutes() {
        return Set.of();
    }

    public <M> void addSubscriber(
            MessageSubject subject, Function<byte[], M> decoder, Consumer<M> handler, Executor executor) {}

    public void removeSubscriber(MessageSubject subject) {}
}
