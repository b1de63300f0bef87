package org.backstop.cli;

import static java.util.stream.Collectors.toList;
import static org.backstop.core.shell.CoreServices.statusService;

import java.util.List;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.shell.BackstopCompleter;

/** Completes a host's IPv4 or IPv6 address. */
@Service
public class AddressCompleter extends BackstopCompleter {
    @Override
    protected List<String> names() {
        return statusService().network().hosts().stream()
                .flatMap(host -> host.addresses().stream())
                .map(Object::toString)
                .distinct()
                .collect(toList());
    }
}
