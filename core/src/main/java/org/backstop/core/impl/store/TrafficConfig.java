package org.backstop.core.impl.store;

import com.fasterxml.jackson.databind.JsonNode;
import org.backstop.core.config.DocumentConfig;
import org.backstop.core.traffic.Traffic;
import org.backstop.core.traffic.TrafficCodec;

/** The traffic document in ONOS's network configuration, at {@code apps/org.backstop.core/traffic}. */
public final class TrafficConfig extends DocumentConfig<Traffic> {
    @Override
    protected Traffic decode(JsonNode document) {
        return TrafficCodec.decode(document);
    }

    @Override
    protected JsonNode encode(Traffic traffic) {
        return TrafficCodec.encode(traffic);
    }
}
