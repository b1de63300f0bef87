package org.backstop.detour.cli;

import java.util.List;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.shell.BackstopCompleter;
import org.backstop.detour.DetourScheme;

/** Completes the names of this scheme's demands. */
@Service
public class DemandCompleter extends BackstopCompleter {
    @Override
    protected List<String> names() {
        return streamNames(DetourScheme.NAME);
    }
}
