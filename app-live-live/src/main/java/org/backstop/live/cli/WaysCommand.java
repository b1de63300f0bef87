package org.backstop.live.cli;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.core.text.Table;
import org.backstop.live.LiveScheme;
import org.backstop.live.plan.LivePlan;
import org.backstop.live.plan.Reception;
import org.backstop.live.plan.StreamPlan;
import org.backstop.live.plan.Way;

/** Shows both ways to each receiver. */
@Service
@Command(
        scope = "onos",
        name = "backstop-ways",
        description = "Shows the two ways of live-live to each receiver, and the difference in their delay")
public class WaysCommand extends BackstopCommand {
    @Argument(name = "stream", description = "Only this stream")
    @Completion(LiveStreamCompleter.class)
    private String name;

    @Override
    protected void run() {
        Deployment deployment = deployment(LiveScheme.NAME);
        if (name != null) {
            stream(deployment, name);
        }
        print(table((LivePlan) deployment.plan(), name), LiveScheme.NAME + " carries no streams.");
    }

    /** The name is null for all streams. */
    static Table table(LivePlan plan, String name) {
        Table table = new Table("stream", "receiver", "skewMs", "first", "firstMs", "second", "secondMs", "shared");
        for (StreamPlan stream : plan.streams()) {
            if (name == null
                    ? !stream.stream().isFromSecondPort()
                            || stream.stream().twin().isEmpty()
                    : name.equals(stream.stream().name())) {
                stream.receptions()
                        .forEach(reception -> add(table, stream.stream().name(), reception));
            }
        }
        return table;
    }

    private static void add(Table table, String stream, Reception reception) {
        Way first = Iterables.get(reception.ways(), 0, null);
        Way second = Iterables.get(reception.ways(), 1, null);
        List<String> shared = new ArrayList<>();
        reception.sharedSwitches().forEach(at -> shared.add("switch " + at));
        reception.sharedLinks().forEach(link -> shared.add("link " + link));
        reception.sharedRisks().forEach(risk -> shared.add(risk.toString()));
        table.add(
                stream,
                reception.receiver(),
                second == null ? null : reception.skewMs(),
                first,
                first == null ? null : first.delayMs(),
                second,
                second == null ? null : second.delayMs(),
                shared);
    }
}
