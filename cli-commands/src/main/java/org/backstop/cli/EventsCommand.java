package org.backstop.cli;

import static org.backstop.core.shell.CoreServices.statusService;

import java.util.List;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Option;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.service.Event;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.core.text.BadInputException;

/** Prints the event log. */
@Service
@Command(
        scope = "onos",
        name = "backstop-events",
        description = "Shows what failed, what was done and how long it took")
public class EventsCommand extends BackstopCommand {
    @Option(name = "-n", aliases = "--last", description = "Only so many of the latest events")
    int last = Integer.MAX_VALUE;

    @Override
    protected void run() {
        if (last < 1) {
            throw new BadInputException("--last must be at least 1, not " + last);
        }
        List<Event> events = statusService().events();
        print(Event.table(events.subList(Math.max(0, events.size() - last), events.size())), "No events yet.");
    }
}
