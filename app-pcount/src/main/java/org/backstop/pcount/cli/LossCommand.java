package org.backstop.pcount.cli;

import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.core.text.Table;
import org.backstop.pcount.PcountService;

/** Shows the loss table. */
@Service
@Command(scope = "onos", name = "backstop-loss", description = "Shows the packet loss of watched links and paths")
public class LossCommand extends BackstopCommand {
    @Override
    protected void run() {
        Table table = get(PcountService.class).loss();
        print(outputJson() ? table : table.without("key"), "Nothing is measured; backstop-watch starts a watch.");
    }
}
