package org.backstop.cli;

import java.util.List;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.service.BackstopService;
import org.backstop.core.shell.BackstopCompleter;
import org.backstop.core.traffic.Header;

/** Completes the name of an IP protocol. */
@Service
public class ProtocolCompleter extends BackstopCompleter {
    @Override
    protected List<String> choices(BackstopService backstop) {
        return List.copyOf(Header.PROTOCOL.words());
    }
}
