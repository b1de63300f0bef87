package org.backstop.cli;

import static java.util.stream.Collectors.toList;

import java.util.List;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.service.BackstopService;
import org.backstop.core.shell.BackstopCompleter;

/** Completes a VLAN on which ONOS knows a host. */
@Service
public class VlanCompleter extends BackstopCompleter {
    @Override
    protected List<String> choices(BackstopService backstop) {
        return backstop.network().hosts().stream()
                .map(host -> String.valueOf(host.vlan()))
                .distinct()
                .collect(toList());
    }
}
