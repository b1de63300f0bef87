package org.backstop.pcount.impl;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.backstop.core.config.DocumentConfig;
import org.backstop.pcount.plan.Watch;
import org.backstop.pcount.plan.WatchCodec;

/** The watches in ONOS's network configuration, at {@code apps/org.backstop.pcount/monitoring}. */
public final class WatchConfig extends DocumentConfig<List<Watch>> {
    @Override
    protected List<Watch> decode(JsonNode document) {
        return WatchCodec.decode(document);
    }

    @Override
    protected JsonNode encode(List<Watch> watches) {
        return WatchCodec.encode(watches);
    }
}
