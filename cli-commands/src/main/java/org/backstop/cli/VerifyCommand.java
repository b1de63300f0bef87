package org.backstop.cli;

import static org.backstop.core.shell.CoreServices.verificationService;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Iterables;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.Option;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.service.Verification;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.core.text.Names;
import org.backstop.core.text.Table;

/** Runs the installed Programs against every single failure and risk, or against sets of links. */
@Service
@Command(
        scope = "onos",
        name = "backstop-verify",
        description = "Runs the installed rules against every single failure, without touching the network")
public class VerifyCommand extends BackstopCommand {
    private static final int MOST_LINES = 10;

    @Argument(name = "scheme", description = "Only this scheme")
    @Completion(SchemeCompleter.class)
    String scheme;

    @Option(name = "--links", description = "Try sets of this many links instead")
    Integer links;

    @Option(name = "--samples", description = "With --links: only this many sets, chosen at random")
    Integer samples;

    @Override
    protected void run() {
        Table table = Verification.run(
                verificationService(),
                Optional.ofNullable(scheme),
                Optional.ofNullable(links),
                Optional.ofNullable(samples));
        print(
                outputJson()
                        ? table
                        : table.without("findings").without("unavoidable").without("tried"),
                "No streams are installed.");
        if (!outputJson()) {
            table.toJson().forEach(this::explain);
        }
    }

    private void explain(JsonNode row) {
        Consumer<String> say =
                text -> print("%s", Names.printable(row.get("scheme").asText() + ": " + text));
        if (links != null) {
            say.accept("tried " + row.get("tried").asText());
        }
        Iterables.limit(row.get("findings"), MOST_LINES).forEach(finding -> say.accept(finding.asText()));
        JsonNode unavoidable = row.get("unavoidable");
        if (unavoidable.size() > 0) {
            String more = unavoidable.size() > MOST_LINES ? " and " + (unavoidable.size() - MOST_LINES) + " more" : "";
            say.accept("no plan can survive "
                    + String.join("; ", Iterables.transform(Iterables.limit(unavoidable, MOST_LINES), JsonNode::asText))
                    + more);
        }
    }
}
