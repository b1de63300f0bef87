package org.backstop.cli;

import static org.backstop.core.shell.CoreServices.statusService;

import java.util.ArrayList;
import java.util.List;
import org.apache.karaf.shell.api.action.lifecycle.Service;

/** Completes a switch's name, a host's address, or the port of a host that has none. */
@Service
public class EndpointCompleter extends AddressCompleter {
    @Override
    protected List<String> names() {
        List<String> choices = new ArrayList<>(switchNames());
        choices.addAll(super.names());
        statusService().network().hosts().stream()
                .filter(host -> host.addresses().isEmpty())
                .forEach(host -> choices.add(host.attachment().name() + "/" + host.port()));
        return choices;
    }
}
