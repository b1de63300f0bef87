package org.backstop.cli;

import static org.backstop.core.shell.CoreServices.streamService;

import com.google.common.collect.Lists;
import java.util.List;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.shell.BackstopCompleter;
import org.backstop.core.traffic.StreamSpec;

/** Completes the name of a declared stream. */
@Service
public class StreamCompleter extends BackstopCompleter {
    @Override
    protected List<String> names() {
        return Lists.transform(streamService().traffic().specs(), StreamSpec::name);
    }
}
