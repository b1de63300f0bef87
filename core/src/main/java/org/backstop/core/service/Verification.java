package org.backstop.core.service;

import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.net.Failure;
import org.backstop.core.program.Program;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Gap;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.text.Table;
import org.backstop.core.traffic.Stream;
import org.backstop.core.verify.LinkSets;
import org.backstop.core.verify.Report;
import org.backstop.core.verify.Verifier;

/** Runs the installed Programs against failures, for the shell and REST. No switch hears of it. */
public final class Verification {
    /** Inside ONOS, more would keep the processors from their work for too long. */
    private static final int MOST_SETS = 100_000;

    private static final int MOST_FINDINGS = 1000;

    private final VerificationService service;
    private final Table table = new Table(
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
            "unavoidable",
            "tried");

    private Verification(VerificationService service) {
        this.service = service;
    }

    /**
     * A row for each scheme that has streams, or for the named one.
     *
     * @param links the size of the sets of links to try; without it, every single failure and risk is tried
     * @param samples how many such sets; all without it
     * @throws BadInputException if one of them is wrong
     */
    public static Table run(
            VerificationService service, Optional<String> scheme, Optional<Integer> links, Optional<Integer> samples) {
        List<String> active = Lists.transform(service.schemes(), Scheme::name);
        if (scheme.isPresent() && !active.contains(scheme.get())) {
            throw new BadInputException("no scheme named " + Names.quote(scheme.get()) + " is active"
                    + Names.suggest(scheme.get(), active));
        }
        if (samples.isPresent() && links.isEmpty()) {
            throw new BadInputException("samples are sets of links, so give the number of links too");
        }
        Verification verification = new Verification(service);
        List<Gap> overloads = service.overloads().gaps();
        for (Deployment deployment : service.deployments()) {
            if (!deployment.problem().streams().isEmpty()
                    && scheme.map(deployment.scheme().name()::equals).orElse(true)) {
                verification.add(
                        deployment,
                        links.map(size -> LinkSets.of(deployment.problem().network(), size, samples, MOST_SETS, 1)),
                        overloads);
            }
        }
        return verification.table;
    }

    private void add(Deployment deployment, Optional<LinkSets> sets, List<Gap> overloads) {
        String name = deployment.scheme().name();
        Verifier verifier = deployment.verifier();
        Report report = sets.map(verifier::verify)
                .orElseGet(() -> verifier.verify(deployment.problem().failures()));
        Set<String> own =
                deployment.problem().streams().stream().map(Stream::name).collect(toSet());
        List<String> findings = Streams.concat(
                        deployment.broken(report).stream(),
                        deployment.gaps(report).stream(),
                        overloads.stream().filter(gap -> own.contains(gap.stream())))
                .limit(MOST_FINDINGS)
                .map(Object::toString)
                .collect(toList());
        Program program = service.program(name);
        int missing = service.notInstalled(name).ruleCount();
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
                report.unavoidable().keySet().stream()
                        .limit(MOST_FINDINGS)
                        .map(Failure::toString)
                        .collect(toList()),
                sets.map(LinkSets::toString).orElse("every single failure and risk"));
    }
}
