package org.backstop.recovery.cli;

import java.util.List;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.shell.BackstopCompleter;
import org.backstop.recovery.RecoveryScheme;

/** Completes the names of this scheme's groups. */
@Service
public class GroupCompleter extends BackstopCompleter {
    @Override
    protected List<String> names() {
        return streamNames(RecoveryScheme.NAME);
    }
}
