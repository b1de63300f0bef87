package org.backstop.cli;

import static java.util.stream.Collectors.toList;
import static org.backstop.core.shell.CoreServices.statusService;

import java.util.List;
import java.util.Locale;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.shell.BackstopCompleter;

/** Completes a host's Ethernet address. */
@Service
public class MacCompleter extends BackstopCompleter {
    @Override
    protected List<String> names() {
        return statusService().network().hosts().stream()
                .flatMap(host -> host.mac().stream())
                .map(mac -> mac.toString().toLowerCase(Locale.ROOT))
                .distinct()
                .collect(toList());
    }
}
