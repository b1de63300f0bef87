package org.backstop.cli;

import com.google.common.collect.Lists;
import java.util.List;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.service.BackstopService;
import org.backstop.core.shell.BackstopCompleter;

/** Completes the name of a stream, whatever its origin. */
@Service
public class AnyStreamCompleter extends BackstopCompleter {
    @Override
    protected List<String> choices(BackstopService backstop) {
        return Lists.transform(
                backstop.status().streams(), stream -> stream.spec().name());
    }
}
