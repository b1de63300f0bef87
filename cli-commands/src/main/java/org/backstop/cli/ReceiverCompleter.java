package org.backstop.cli;

import static java.util.stream.Collectors.toList;
import static org.backstop.core.shell.CoreServices.streamService;

import java.util.List;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.shell.BackstopCompleter;

/** Completes a receiver of the group that the line names. */
@Service
public class ReceiverCompleter extends BackstopCompleter {
    @Override
    protected List<String> names() {
        List<String> words = List.of(commandLine.getArguments());
        return streamService().traffic().specs().stream()
                .filter(spec -> words.contains(spec.name()))
                .flatMap(spec -> spec.receivers().stream())
                .collect(toList());
    }
}
