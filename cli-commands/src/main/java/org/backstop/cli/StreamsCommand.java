package org.backstop.cli;

import static org.backstop.core.shell.CoreServices.statusService;

import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.service.StreamStatus;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.core.text.Table;
import org.backstop.core.traffic.StreamSpec;

/** Lists the streams. */
@Service
@Command(scope = "onos", name = "backstop-streams", description = "Lists the streams that Backstop protects")
public class StreamsCommand extends BackstopCommand {
    @Override
    protected void run() {
        Table table = new Table("name", "kind", "scheme", "state", "origin", "address", "source", "receivers", "match");
        for (StreamStatus stream : statusService().status().streams()) {
            StreamSpec spec = stream.spec();
            table.add(
                    spec.name(),
                    spec.kind(),
                    spec.scheme().orElse(null),
                    stream.state(),
                    spec.origin(),
                    spec.groupAddress().orElse(null),
                    spec.source(),
                    spec.receivers(),
                    Descriptions.match(spec));
        }
        print(table, "No streams. Declare one with backstop-group-add or backstop-demand-add.");
    }
}
