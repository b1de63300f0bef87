package org.backstop.cli;

import java.util.ArrayList;
import java.util.List;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.service.BackstopService;
import org.backstop.core.shell.BackstopCompleter;

/** Completes a switch's name or a host's address. */
@Service
public class EndpointCompleter extends BackstopCompleter {
    @Override
    protected List<String> choices(BackstopService backstop) {
        List<String> choices = new ArrayList<>(switchNames(backstop));
        backstop.network().hosts().forEach(host -> host.ip().ifPresent(ip -> choices.add(ip.toString())));
        return choices;
    }
}
