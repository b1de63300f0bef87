package org.backstop.detour.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Maps;
import java.util.List;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.scheme.Plan;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.core.text.Names;
import org.backstop.detour.DetourScheme;

/** Shows how good the plan is. */
@Service
@Command(
        scope = "onos",
        name = "backstop-detour-plan",
        description = "Shows the detour plan's objective, lower bound and gap")
public class PlanCommand extends BackstopCommand {
    @Override
    protected void run() {
        Plan plan = deployment(DetourScheme.NAME).plan();
        if (outputJson()) {
            ObjectNode json = mapper().valueToTree(plan.summary());
            json.set("notes", mapper().valueToTree(plan.notes()));
            print("%s", json);
            return;
        }
        // The notes tell what the lists hold, in words.
        Maps.filterValues(plan.summary(), value -> !(value instanceof List))
                .forEach((key, value) -> print("%-22s%s", key, value));
        plan.notes().forEach(note -> print("%s", Names.printable(note)));
    }
}
