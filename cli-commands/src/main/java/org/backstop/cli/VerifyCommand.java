package org.backstop.cli;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.net.Failure;
import org.backstop.core.program.Program;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.service.BackstopService;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.text.Table;
import org.backstop.core.verify.Report;

/** Runs the installed Programs against every single failure. */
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

    @Override
    protected void run(BackstopService backstop) {
        List<String> active = Lists.transform(backstop.schemes(), Scheme::name);
        if (scheme != null && !active.contains(scheme)) {
            throw new BadInputException(
                    "no scheme named " + Names.quote(scheme) + " is active" + Names.suggest(scheme, active));
        }
        Table table = new Table(
                "scheme",
                "ok",
                "failures",
                "due",
                "delivered",
                "deliveredBySwitches",
                "duplicates",
                "loops",
                "rules",
                "groups",
                "notInstalled",
                "findings",
                "unavoidable");
        List<String> lines = new ArrayList<>();
        for (String name : scheme == null ? active : List.of(scheme)) {
            backstop.deployment(name)
                    .filter(d -> !d.problem().streams().isEmpty())
                    .ifPresent(d -> verify(backstop, d, table, lines));
        }
        print(outputJson() ? table : table.without("findings").without("unavoidable"), "No streams are installed.");
        if (!outputJson()) {
            lines.forEach(line -> print("%s", Names.printable(line)));
        }
    }

    private static void verify(BackstopService backstop, Deployment deployment, Table table, List<String> lines) {
        String name = deployment.scheme().name();
        Report report = deployment.verifier().verifySingles();
        List<String> findings = java.util.stream.Stream.concat(
                        deployment.broken(report).stream(), deployment.plan().gaps().stream())
                .map(Object::toString)
                .collect(toList());
        List<String> unavoidable =
                report.unavoidable().keySet().stream().map(Failure::toString).collect(toList());
        Program program = backstop.program(name);
        int missing = backstop.notInstalled(name).ruleCount();
        table.add(
                name,
                findings.isEmpty() && missing == 0,
                report.failures(),
                report.due(),
                report.delivered(),
                report.deliveredBySwitches(),
                report.duplicates(),
                report.loops(),
                program.ruleCount(),
                program.groupCount(),
                missing,
                findings,
                unavoidable);
        findings.stream().limit(MOST_LINES).forEach(finding -> lines.add(name + ": " + finding));
        if (!unavoidable.isEmpty()) {
            String more = unavoidable.size() > MOST_LINES ? " and " + (unavoidable.size() - MOST_LINES) + " more" : "";
            lines.add(name + ": no plan can survive " + String.join(", ", Iterables.limit(unavoidable, MOST_LINES))
                    + more);
        }
    }
}
