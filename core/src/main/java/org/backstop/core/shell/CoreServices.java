package org.backstop.core.shell;

import static org.onosproject.cli.AbstractShellCommand.get;

import org.backstop.core.service.StatusService;
import org.backstop.core.service.StreamService;
import org.backstop.core.service.VerificationService;

/** Finds core's services for a command or a completer. */
public final class CoreServices {
    private CoreServices() {}

    public static StreamService streamService() {
        return get(StreamService.class);
    }

    public static StatusService statusService() {
        return get(StatusService.class);
    }

    public static VerificationService verificationService() {
        return get(VerificationService.class);
    }
}
