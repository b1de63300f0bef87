package org.backstop.cli;

import static org.backstop.core.shell.CoreServices.statusService;
import static org.backstop.core.shell.CoreServices.streamService;

import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Completion;
import org.backstop.core.service.StreamEdits;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.TrafficCodec;

/** What adding and removing a group's receivers share. */
public abstract class ReceiverCommand extends BackstopCommand {
    @Argument(index = 0, name = "group", required = true, description = "A declared group")
    @Completion(StreamCompleter.class)
    String group;

    /** Returns the group as it was stored. */
    protected abstract StreamSpec edit(StreamEdits edits);

    @Override
    protected void run() {
        StreamSpec stored = edit(new StreamEdits(streamService(), statusService()));
        if (outputJson()) {
            print("%s", TrafficCodec.encode(stored));
        } else {
            print("The receivers of %s are %s.", stored, Names.printable(String.join(", ", stored.receivers())));
        }
    }
}
