package org.backstop.workbench.command;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.geo.Atlas;
import org.backstop.core.geo.Disc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Gap;
import org.backstop.core.scheme.Overloads;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.verify.Finding;
import org.backstop.core.verify.LinkSets;
import org.backstop.core.verify.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs a scheme's Program against failures. */
@Command(name = "verify", description = "Run the rules against every single failure and risk, sets of links, or discs.")
final class VerifyCommand extends SchemeCommand {
    private static final int MOST_FINDINGS = 1000;

    private static final int MOST_SAMPLES = 1_000_000;
    private static final int DEFAULT_SAMPLES = 100;

    @Option(names = "--radius", paramLabel = "R", description = "Try random discs of this radius, in km or grid units.")
    private Double radius;

    @Option(names = "--links", paramLabel = "K", description = "Try sets of K links that fail together.")
    private Integer links;

    @Option(
            names = "--samples",
            paramLabel = "N",
            description = "How many discs (default: " + DEFAULT_SAMPLES + ") or sets of links (default: all).")
    private Integer samples;

    @Option(names = "--area", paramLabel = "SIDE", description = "First stretch the map to a square of this side.")
    private Double area;

    @Override
    public Integer call() {
        if (radius != null && links != null) {
            throw new BadInputException("give only one of --radius and --links");
        }
        if (radius != null) {
            Disc.checkRadius(radius);
        } else if (samples != null && links == null) {
            throw new BadInputException("--samples counts discs or sets of links, so it needs --radius or --links");
        }
        if (samples != null && (samples < 1 || samples > MOST_SAMPLES)) {
            throw new BadInputException("--samples must be from 1 to " + MOST_SAMPLES + ", not " + samples);
        }
        Deployment deployment = deploy();
        if (links != null) {
            LinkSets sets = LinkSets.of(
                    deployment.problem().network(), links, Optional.ofNullable(samples), MOST_SAMPLES, inputs.seed());
            output.note("Tried " + sets + "; " + sets.splitting().size()
                    + " of them split the network, and under those no delivery is due.");
            output.figure("links", links);
            output.figure("sampled", sets.isSampled());
            Report report = deployment.verifier().verify(sets);
            return conclude(deployment, report, deployment.broken(report));
        }
        if (radius == null) {
            Report report = deployment.verifySingles();
            return conclude(deployment, report, deployment.broken(report));
        }
        List<Failure> discs = Atlas.of(deployment.problem().network())
                .randomFailures(radius, samples == null ? DEFAULT_SAMPLES : samples, inputs.seed());
        Report report = deployment.verifier().verify(discs);
        // No scheme promises that the switches survive a disaster alone.
        return conclude(deployment, report, report.findings(false));
    }

    @Override
    Network prepare(Network read) {
        if (radius == null && area == null) {
            return read;
        }
        Atlas atlas;
        try {
            atlas = Atlas.of(read);
        } catch (BadInputException e) {
            throw e.at(file.toString());
        }
        atlas.notice().ifPresent(output::note);
        return area == null ? read : atlas.stretchedTo(area);
    }

    private int conclude(Deployment deployment, Report report, List<Finding> broken) {
        describe(deployment);
        report.counts().forEach(output::figure);
        output.list(
                "unavoidable",
                "Failures that no plan could survive",
                report.unavoidable().entrySet().stream()
                        .map(entry -> entry.getKey() + " cuts off receivers of " + some(entry.getValue()))
                        .collect(toList()));
        Overloads overloads = Overloads.of(deployment, othersLoad());
        output.list("overloads", "Links that are too full", overloads.all());
        List<Gap> gaps = new ArrayList<>(deployment.gaps(report));
        gaps.addAll(overloads.gaps());
        boolean holds = withoutGaps(gaps) && broken.isEmpty() && report.delivered() == report.due();
        output.list("findings", "Findings", broken.subList(0, Math.min(broken.size(), MOST_FINDINGS)));
        output.verdict(
                holds
                        ? "OK: every due delivery is made"
                                + (report.deliveredBySwitches() == report.due() ? " by the switches alone." : ".")
                        : "FAILED: " + (report.due() - report.delivered()) + " due deliveries are not made; "
                                + broken.size() + " findings, "
                                + gaps.size() + " gaps.");
        return output.finish(holds);
    }

    private static String some(Set<String> streams) {
        return streams.stream().limit(3).map(Names::quote).collect(joining(", "))
                + (streams.size() > 3 ? " and " + (streams.size() - 3) + " more" : "");
    }
}
