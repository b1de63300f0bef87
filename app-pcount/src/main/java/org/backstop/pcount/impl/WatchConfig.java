package org.backstop.pcount.impl;

import java.util.List;
import org.backstop.pcount.plan.Watch;
import org.backstop.pcount.plan.WatchCodec;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.config.Config;

/** The watches in ONOS's network configuration. */
public final class WatchConfig extends Config<ApplicationId> {
    List<Watch> watches() {
        return WatchCodec.decode(node);
    }

    /** Throws rather than returns false, so that ONOS passes the cause on to whoever posted the document. */
    @Override
    public boolean isValid() {
        return watches() != null;
    }
}
