package org.backstop.cli;

import static java.util.stream.Collectors.toList;

import java.util.List;
import java.util.Locale;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.service.BackstopService;
import org.backstop.core.shell.BackstopCompleter;

/** Completes a host's Ethernet address. */
@Service
public class MacCompleter extends BackstopCompleter {
    @Override
    protected List<String> choices(BackstopService backstop) {
        return backstop.network().hosts().stream()
                .flatMap(host -> host.mac().stream())
                .map(mac -> mac.toString().toLowerCase(Locale.ROOT))
                .distinct()
                .collect(toList());
    }
}
