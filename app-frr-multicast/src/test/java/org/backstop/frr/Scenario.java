package org.backstop.frr;

import static java.util.stream.Collectors.joining;
import static org.junit.Assert.assertTrue;

import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Risks;
import org.backstop.core.net.Switch;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.settings.Settings;
import org.backstop.core.testing.Networks;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamSpec;

/** One group on a small network, to follow its packets under failures. */
final class Scenario {
    final Network network;
    final Stream stream;
    final Deployment deployment;

    Scenario(String cables, String source, String... receivers) {
        this(Networks.of(cables), StreamSpec.group("g", "239.1.1.1", source, List.of(receivers)));
    }

    /** The risks are {@linkplain #failure failures}, with commas between them. */
    Scenario(Settings settings, String risks, String cables, String source, String... receivers) {
        this(settings, risks, Networks.of(cables), StreamSpec.group("g", "239.1.1.1", source, List.of(receivers)));
    }

    Scenario(Network network, StreamSpec spec) {
        this(new FrrScheme().defaults(), "", network, spec);
    }

    private Scenario(Settings settings, String risks, Network network, StreamSpec spec) {
        this.network = network;
        this.stream = Networks.streams(network, spec).get(0);
        Risks declared = Risks.of(Lists.transform(Splitter.on(',').splitToList(risks), this::failure));
        this.deployment = Deployment.of(new FrrScheme(), new Problem(network, List.of(stream), settings, declared));
    }

    /** From words such as {@code "a-b c"}: a link and a switch. */
    Failure failure(String elements) {
        List<Cable> cables = new ArrayList<>();
        List<Switch> switches = new ArrayList<>();
        for (String element : Splitter.on(' ').omitEmptyStrings().split(elements)) {
            List<String> ends = Splitter.on('-').splitToList(element);
            if (ends.size() == 2) {
                cables.add(Networks.arc(network, ends.get(0), ends.get(1)).cable());
            } else {
                switches.add(Networks.named(network, element));
            }
        }
        return Failure.of(network, cables, switches);
    }

    Trace bySwitches(String failed) {
        return deployment.verifier().fabric().under(failure(failed)).send(stream);
    }

    Trace afterReaction(String failed) {
        Failure failure = failure(failed);
        return deployment
                .verifier()
                .fabric()
                .under(failure)
                .with(deployment.react(failure))
                .send(stream);
    }

    /** The switches on the way to a receiver, once it is sure that everybody got exactly one copy. */
    String way(Trace trace, int receiver) {
        assertTrue(trace.toString(), trace.isPerfect());
        return trace.arrival(receiver).orElseThrow().path().stream()
                .map(arc -> " " + arc.dst())
                .collect(joining("", stream.source().attachment().name(), ""));
    }
}
