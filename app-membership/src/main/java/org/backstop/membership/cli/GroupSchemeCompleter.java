package org.backstop.membership.cli;

import static java.util.stream.Collectors.toList;
import static org.backstop.core.shell.CoreServices.verificationService;

import java.util.List;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.shell.BackstopCompleter;
import org.backstop.core.traffic.StreamKind;

/** Completes the name of an active scheme for groups. */
@Service
public class GroupSchemeCompleter extends BackstopCompleter {
    @Override
    protected List<String> names() {
        return verificationService().schemes().stream()
                .filter(scheme -> scheme.kind() == StreamKind.GROUP)
                .map(Scheme::name)
                .collect(toList());
    }
}
