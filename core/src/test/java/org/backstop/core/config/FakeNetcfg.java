package org.backstop.core.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import org.onosproject.net.config.Config;
import org.onosproject.net.config.ConfigFactory;
import org.onosproject.net.config.NetworkConfigRegistryAdapter;

/** ONOS's network configuration for one document, with its habit of deleting what an app refuses as it starts. */
@SuppressWarnings({"unchecked", "rawtypes"}) // ONOS's API
final class FakeNetcfg extends NetworkConfigRegistryAdapter {
    JsonNode document;
    private ConfigFactory factory;

    @Override
    public void registerConfigFactory(ConfigFactory registered) {
        factory = registered;
        JsonNode pending = document;
        document = null;
        if (pending != null && !pending.isObject()) {
            throw new IllegalArgumentException("JSON node is not an object for object type config");
        }
        try {
            document = pending != null && config("app", pending).isValid() ? pending : null;
        } catch (RuntimeException refused) {
            document = null;
        }
    }

    @Override
    public <S, C extends Config<S>> C getConfig(S subject, Class<C> configClass) {
        return document == null ? null : configClass.cast(config(subject, document));
    }

    @Override
    public <S, C extends Config<S>> C applyConfig(S subject, Class<C> configClass, JsonNode json) {
        C config = configClass.cast(config(subject, json));
        document = config.isValid() ? json : document;
        return config;
    }

    private Config config(Object subject, JsonNode json) {
        Config config = factory.createConfig();
        config.init(subject, factory.configKey(), json, new ObjectMapper(), null);
        return config;
    }
}
