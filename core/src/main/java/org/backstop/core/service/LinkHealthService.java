package org.backstop.core.service;

import java.util.List;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;

/** Which links can be trusted. */
public interface LinkHealthService {
    /** The health of every link that is not simply up. */
    List<LinkHealth> unhealthyLinks();

    /** Makes every scheme leave a link, unless it is the only way. The mark holds on all nodes until it is cleared. */
    void markLossy(Cable cable, String reason);

    /** Lets schemes use the link again. */
    void clearLossy(Cable cable);

    /**
     * Stops expecting back the links and switches that are down, as after they were taken out for good. Returns them.
     */
    Failure forgetDown();
}
