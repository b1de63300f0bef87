package org.backstop.disaster.cli;

import java.util.List;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.shell.BackstopCompleter;

/** Completes the switch at the centre of a disaster. */
@Service
public class PlaceCompleter extends BackstopCompleter {
    @Override
    protected List<String> names() {
        return switchNames();
    }
}
