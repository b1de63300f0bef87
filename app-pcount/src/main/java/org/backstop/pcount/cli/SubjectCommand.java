package org.backstop.pcount.cli;

import java.util.List;
import java.util.Optional;
import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Completion;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Table;
import org.backstop.pcount.plan.Watch;

/** A command that names what a watch is on. */
public abstract class SubjectCommand extends BackstopCommand {
    @Argument(
            name = "switches",
            multiValued = true,
            description = "Two neighbours for a link (SWITCH/PORT among parallel ones),"
                    + " or a switch and then those that its streams go to")
    @Completion(SwitchCompleter.class)
    List<String> switches;

    /** What the arguments name; empty if there are none. */
    final Optional<Watch> named(boolean all) {
        if (switches == null || switches.isEmpty()) {
            return Optional.empty();
        }
        if (all) {
            throw new BadInputException("give either --all or the names of switches");
        }
        return Optional.of(Watch.of(switches.get(0), switches.subList(1, switches.size())));
    }

    final void print(List<Watch> watches) {
        Table table = new Table("from", "to", "windowMs", "threshold", "k");
        watches.forEach(w -> table.add(
                w.from(), w.to(), w.windowMs().orElse(null), w.threshold().orElse(null), w.k().orElse(null)));
        print(table, "Nothing is watched.");
    }
}
