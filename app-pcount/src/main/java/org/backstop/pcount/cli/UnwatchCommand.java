package org.backstop.pcount.cli;

import java.util.Optional;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Option;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.text.BadInputException;
import org.backstop.pcount.PcountService;
import org.backstop.pcount.plan.Watch;

/** Ends a watch. */
@Service
@Command(
        scope = "onos",
        name = "backstop-unwatch",
        description = "Ends a watch and its alarms, and lists those that remain")
public class UnwatchCommand extends SubjectCommand {
    @Option(name = "--all", description = "All watches")
    boolean all;

    @Override
    protected void run() {
        PcountService pcount = get(PcountService.class);
        Optional<Watch> named = named(all);
        if (all) {
            pcount.unwatchAll();
        } else {
            pcount.unwatch(
                    named.orElseThrow(() -> new BadInputException("name the switches of a watch, or give --all")));
        }
        print(pcount.watches());
    }
}
