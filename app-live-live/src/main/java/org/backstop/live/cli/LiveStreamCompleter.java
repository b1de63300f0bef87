package org.backstop.live.cli;

import java.util.List;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.shell.BackstopCompleter;
import org.backstop.live.LiveScheme;

/** Completes the names of this scheme's streams. */
@Service
public class LiveStreamCompleter extends BackstopCompleter {
    @Override
    protected List<String> names() {
        return streamNames(LiveScheme.NAME);
    }
}
