package org.backstop.cli;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;
import static org.backstop.core.shell.CoreServices.statusService;

import com.google.common.base.Joiner;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.service.SchemeStatus;
import org.backstop.core.service.Status;
import org.backstop.core.service.StreamStatus;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.core.text.Names;
import org.backstop.core.text.Table;
import org.backstop.core.traffic.StreamSpec;

/** Says whether all is well and, if not, what is wrong. */
@Service
@Command(scope = "onos", name = "backstop-status", description = "Says what is protected, what is not, and why")
public class StatusCommand extends BackstopCommand {
    @Override
    protected void run() {
        Status status = statusService().status();
        if (outputJson()) {
            print("%s", status.toJson());
            return;
        }
        List<StreamStatus> troubled = status.streams().stream()
                .filter(stream -> stream.state() != StreamStatus.State.PROTECTED)
                .collect(toList());
        print(
                "%s: %d of %d streams protected on %d switches and %d links; %s; writer %s",
                status.isHealthy() ? "OK" : "ATTENTION",
                status.streams().size() - troubled.size(),
                status.streams().size(),
                statusService().network().switches().size(),
                statusService().network().cables().size(),
                status.isSettled() ? "settled" : "changes under way",
                status.writer().isEmpty() ? "none" : status.writer());
        Map<String, Long> origins = status.streams().stream()
                .collect(groupingBy(stream -> stream.spec().origin(), TreeMap::new, counting()));
        if (!Set.of(StreamSpec.DECLARED).containsAll(origins.keySet())) {
            print(
                    "Streams by origin: %s",
                    Joiner.on(", ").withKeyValueSeparator(" ").join(origins));
        }
        status.warnings().forEach(warning -> print("Warning: %s", Names.printable(warning)));

        Table schemes = new Table("scheme", "state", "rules", "groups");
        status.schemes().forEach(scheme -> schemes.add(scheme.name(), scheme.state(), scheme.rules(), scheme.groups()));
        print("");
        print(schemes, "No scheme is active. Activate one, such as org.backstop.frr-multicast.");
        for (SchemeStatus scheme : status.schemes()) {
            if (!scheme.problem().isEmpty()) {
                print("%s is blocked: %s", scheme.name(), Names.printable(scheme.problem()));
            }
            scheme.notes().forEach(note -> print("%s: %s", scheme.name(), Names.printable(note)));
        }
        for (Table table :
                List.of(Status.streamTable(troubled), status.linkTable().without("key"))) {
            if (!table.rows().isEmpty()) {
                print("%n%s", table.toText());
            }
        }
    }
}
