package org.backstop.sandbox.onos;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.config.Config;
import org.onosproject.net.config.ConfigFactory;
import org.onosproject.net.config.NetworkConfigEvent;

/** {@link NetworkConfigRegistry}, for the configurations of apps. */
public final class Netcfg extends Listeners<NetworkConfigEvent> {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Map<Class<?>, ConfigFactory<?, ?>> factories = new ConcurrentHashMap<>();
    private final Map<String, JsonNode> documents = new ConcurrentHashMap<>();
    private final BiConsumer<String, JsonNode> stored;

    /** The callback gets every document that is stored, with its place: {@code APP/KEY}. */
    public Netcfg(BiConsumer<String, JsonNode> stored) {
        this.stored = stored;
    }

    /** Stores a document before its app has started, as a configuration file does. */
    public void preload(String place, JsonNode document) {
        documents.put(place, document);
        stored.accept(place, document);
    }

    public void registerConfigFactory(ConfigFactory<?, ?> factory) {
        factories.put(factory.configClass(), factory);
    }

    public void unregisterConfigFactory(ConfigFactory<?, ?> factory) {
        factories.remove(factory.configClass());
    }

    public <S, C extends Config<S>> C getConfig(S app, Class<C> type) {
        JsonNode document = documents.get(place(app, type));
        return document == null ? null : config(app, type, document);
    }

    public <S, C extends Config<S>> C applyConfig(S app, Class<C> type, JsonNode document) {
        C config = config(app, type, document);
        checkArgument(config.isValid(), "invalid configuration");
        preload(place(app, type), document);
        post(new NetworkConfigEvent(NetworkConfigEvent.Type.CONFIG_UPDATED, app, type));
        return config;
    }

    private String place(Object app, Class<?> type) {
        return ((ApplicationId) app).name() + "/" + factories.get(type).configKey();
    }

    private <S, C extends Config<S>> C config(S app, Class<C> type, JsonNode document) {
        C config = type.cast(factories.get(type).createConfig());
        config.init(
                app,
                factories.get(type).configKey(),
                document.deepCopy(),
                JSON,
                changed -> applyConfig(app, type, changed.node()));
        return config;
    }
}
