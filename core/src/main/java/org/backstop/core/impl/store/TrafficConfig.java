package org.backstop.core.impl.store;

import java.util.function.Consumer;
import org.backstop.core.traffic.Traffic;
import org.backstop.core.traffic.TrafficCodec;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.config.Config;

/** The traffic document in ONOS's network configuration. */
public final class TrafficConfig extends Config<ApplicationId> {
    private final Consumer<Traffic> check;

    TrafficConfig(Consumer<Traffic> check) {
        this.check = check;
    }

    Traffic traffic() {
        return TrafficCodec.decode(node);
    }

    /** Throws rather than returns false, so that ONOS passes the cause on to whoever posted the document. */
    @Override
    public boolean isValid() {
        check.accept(traffic());
        return true;
    }
}
