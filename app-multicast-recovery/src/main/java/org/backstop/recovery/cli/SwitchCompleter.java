package org.backstop.recovery.cli;

import java.util.List;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.shell.BackstopCompleter;

/** Completes the names of switches. */
@Service
public class SwitchCompleter extends BackstopCompleter {
    @Override
    protected List<String> names() {
        return switchNames();
    }
}
