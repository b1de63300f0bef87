package org.backstop.membership.cli;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.Streams;
import java.util.List;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.shell.BackstopCompleter;
import org.onosproject.cli.AbstractShellCommand;
import org.onosproject.net.intent.IntentService;

/** Completes the name of an app that has intents. */
@Service
public class IntentAppCompleter extends BackstopCompleter {
    @Override
    protected List<String> names() {
        return Streams.stream(AbstractShellCommand.get(IntentService.class).getIntents())
                .map(intent -> intent.appId().name())
                .distinct()
                .collect(toList());
    }
}
