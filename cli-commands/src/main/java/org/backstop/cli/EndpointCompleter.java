package org.backstop.cli;

import java.util.ArrayList;
import java.util.List;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.service.BackstopService;

/** Completes a switch's name, a host's address, or the port of a host that has none. */
@Service
public class EndpointCompleter extends AddressCompleter {
    @Override
    protected List<String> choices(BackstopService backstop) {
        List<String> choices = new ArrayList<>(switchNames(backstop));
        choices.addAll(super.choices(backstop));
        backstop.network().hosts().stream()
                .filter(host -> host.addresses().isEmpty())
                .forEach(host -> choices.add(host.attachment().name() + "/" + host.port()));
        return choices;
    }
}
