package org.backstop.cli;

import static java.util.stream.Collectors.toList;
import static org.backstop.core.shell.CoreServices.statusService;

import java.util.List;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.shell.BackstopCompleter;

/** Completes a VLAN on which ONOS knows a host. */
@Service
public class VlanCompleter extends BackstopCompleter {
    @Override
    protected List<String> names() {
        return statusService().network().hosts().stream()
                .map(host -> String.valueOf(host.vlan()))
                .distinct()
                .collect(toList());
    }
}
