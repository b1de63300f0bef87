package org.backstop.membership.cli;

import static java.util.stream.Collectors.toList;
import static org.backstop.core.shell.CoreServices.streamService;

import java.util.List;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.shell.BackstopCompleter;

/** Completes a range that is learnt. */
@Service
public class RangeCompleter extends BackstopCompleter {
    @Override
    protected List<String> names() {
        return streamService().traffic().learn().stream().map(Object::toString).collect(toList());
    }
}
