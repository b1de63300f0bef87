package org.backstop.cli;

import static java.util.stream.Collectors.joining;
import static org.backstop.core.shell.CoreServices.statusService;
import static org.backstop.core.shell.CoreServices.streamService;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.service.StreamEdits;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.core.text.Names;

/** Removes streams. */
@Service
@Command(scope = "onos", name = "backstop-remove", description = "Removes streams and their rules")
public class RemoveCommand extends BackstopCommand {
    @Argument(
            name = "names",
            required = true,
            multiValued = true,
            description = "The streams; if one is unknown, none is removed")
    @Completion(StreamCompleter.class)
    List<String> names;

    @Override
    protected void run() {
        new StreamEdits(streamService(), statusService()).requireDeclared(names);
        streamService().remove(names);
        if (outputJson()) {
            print("%s", mapper().createObjectNode().<ObjectNode>set("removed", mapper().valueToTree(names)));
        } else {
            print("Removed %s.", names.stream().map(Names::quote).collect(joining(", ")));
        }
    }
}
