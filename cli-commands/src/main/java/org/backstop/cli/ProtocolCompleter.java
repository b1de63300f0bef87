package org.backstop.cli;

import java.util.List;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.shell.BackstopCompleter;
import org.backstop.core.traffic.Header;

/** Completes the name of an IP protocol. */
@Service
public class ProtocolCompleter extends BackstopCompleter {
    @Override
    protected List<String> names() {
        return List.copyOf(Header.PROTOCOL.words());
    }
}
