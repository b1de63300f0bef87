package org.backstop.cli;

import static org.backstop.core.shell.CoreServices.statusService;

import com.google.common.collect.Lists;
import java.util.List;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.shell.BackstopCompleter;

/** Completes the name of a stream, whatever its origin. */
@Service
public class AnyStreamCompleter extends BackstopCompleter {
    @Override
    protected List<String> names() {
        return Lists.transform(
                statusService().status().streams(), stream -> stream.spec().name());
    }
}
