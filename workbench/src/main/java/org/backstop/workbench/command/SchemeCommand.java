package org.backstop.workbench.command;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Gap;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.verify.LinkLoads;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A command of the form {@code NAME SCHEME FILE}, which starts by planning. */
abstract class SchemeCommand implements Callable<Integer> {
    @Mixin
    Inputs inputs;

    @Mixin
    Output output;

    @Parameters(
            index = "0",
            paramLabel = "SCHEME",
            completionCandidates = Schemes.Candidates.class,
            description = "One of ${COMPLETION-CANDIDATES}.")
    private String schemeName;

    @Parameters(index = "1", paramLabel = "FILE", description = "The network.")
    Path file;

    private LinkLoads othersLoad = LinkLoads.NONE;

    Deployment deploy() {
        Scheme<?> scheme = Schemes.named(schemeName);
        inputs.replace(prepare(inputs.open(file).network()));
        List<Deployment> all = inputs.deployWithOthers(scheme, output::note);
        Deployment deployment = all.get(0);
        othersLoad = all.stream().skip(1).map(Deployment::loads).reduce(LinkLoads.NONE, LinkLoads::plus);
        deployment.notes().forEach(output::note);
        return deployment;
    }

    /** What the other schemes' streams put on the links, once {@link #deploy} has run. */
    LinkLoads othersLoad() {
        return othersLoad;
    }

    /** The network to plan on. */
    Network prepare(Network read) {
        return read;
    }

    void describe(Deployment deployment) {
        output.figure("scheme", deployment.scheme().name());
        output.figure("streams", deployment.problem().streams().size());
        output.figure("rules", deployment.program().ruleCount());
        output.figure("groups", deployment.program().groupCount());
    }

    /** Prints where the plan knows that it falls short, and returns whether it nowhere does. */
    boolean withoutGaps(List<Gap> gaps) {
        output.list("gaps", "Gaps in the plan", gaps);
        return gaps.isEmpty();
    }
}
