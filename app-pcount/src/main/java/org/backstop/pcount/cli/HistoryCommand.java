package org.backstop.pcount.cli;

import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;
import static org.backstop.core.shell.CoreServices.statusService;

import java.util.List;
import java.util.Set;
import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.Option;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.text.Table;
import org.backstop.pcount.PcountService;
import org.backstop.pcount.plan.Watch;

/** Shows past windows. */
@Service
@Command(scope = "onos", name = "backstop-loss-history", description = "Shows the latest windows, oldest first")
public class HistoryCommand extends BackstopCommand {
    @Option(name = "-n", aliases = "--last", description = "Only this many")
    String last;

    @Argument(name = "switches", multiValued = true, description = "Only this link: its two switches")
    @Completion(SwitchCompleter.class)
    List<String> switches;

    @Override
    protected void run() {
        if (last != null && !last.matches("[0-9]{1,9}")) {
            throw new BadInputException("--last must be a whole number, not " + Names.quote(last));
        }
        Table all = get(PcountService.class).history();
        List<List<Object>> rows = all.rows();
        if (switches != null && !switches.isEmpty()) {
            Watch named = Watch.of(switches.get(0), switches.subList(1, switches.size()));
            Set<String> keys = named.links(statusService().network()).stream()
                    .map(arc -> arc.cable().key())
                    .collect(toSet());
            if (keys.isEmpty()) {
                throw new BadInputException("no link leads from " + named + "; leave the names out to see paths too");
            }
            int key = all.columns().indexOf("key");
            rows = rows.stream().filter(row -> keys.contains(row.get(key))).collect(toList());
        }
        Table table = new Table(all.columns().toArray(new String[0]));
        rows.stream()
                .skip(last == null ? 0 : Math.max(0, rows.size() - Integer.parseInt(last)))
                .forEach(row -> table.add(row.toArray()));
        print(outputJson() ? table : table.without("key"), "No window has been measured.");
    }
}
