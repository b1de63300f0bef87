package org.backstop.cli;

import static org.backstop.core.shell.CoreServices.statusService;

import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Option;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.service.LinkHealthService;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.core.text.Table;

/** Lists the links that are not in use. */
@Service
@Command(scope = "onos", name = "backstop-links", description = "Lists the links that are down, lossy or held down")
public class LinksCommand extends BackstopCommand {
    @Option(name = "--forget", description = "Stop expecting back the links and switches that are down now")
    boolean forget;

    @Override
    protected void run() {
        if (forget) {
            Table forgotten = new Table("forgotten");
            get(LinkHealthService.class).forgetDown().cables().forEach(forgotten::add);
            print(forgotten, "No link is down.");
        } else {
            Table links = statusService().status().linkTable();
            print(outputJson() ? links : links.without("key"), "All links are up.");
        }
    }
}
