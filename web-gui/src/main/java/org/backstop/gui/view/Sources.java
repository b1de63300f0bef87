package org.backstop.gui.view;

import org.backstop.core.service.StatusService;
import org.backstop.core.service.StreamService;
import org.backstop.core.service.VerificationService;

/** The services of core that the views draw on. */
public final class Sources {
    private final StreamService streamService;
    private final StatusService statusService;
    private final VerificationService verificationService;

    public Sources(StreamService streamService, StatusService statusService, VerificationService verificationService) {
        this.streamService = streamService;
        this.statusService = statusService;
        this.verificationService = verificationService;
    }

    public StreamService streamService() {
        return streamService;
    }

    public StatusService statusService() {
        return statusService;
    }

    public VerificationService verificationService() {
        return verificationService;
    }
}
