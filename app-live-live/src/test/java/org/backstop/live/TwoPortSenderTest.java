package org.backstop.live;

import static org.backstop.live.Fixtures.SCHEME;
import static org.backstop.live.Fixtures.assertLossless;
import static org.backstop.live.Fixtures.deploy;
import static org.backstop.live.Fixtures.withTwoPorts;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.Iterables;
import java.util.List;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.testing.Networks;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.verify.Report;
import org.backstop.core.verify.Verifier;
import org.junit.Test;

public class TwoPortSenderTest {
    private final Network network = withTwoPorts(withTwoPorts(Networks.nsfnet(), 1, "0", "3"), 2, "9", "7");
    private final StreamSpec group = StreamSpec.group("g", "239.0.0.1", "10.1.0.1", List.of("10.1.0.2", "4"));

    @Test
    public void isExposedUntilTheOperatorSaysHowItSends() {
        Deployment unknown = deploy(network, "sendOnBothPorts", "10.1.0.2", group);
        assertEquals(List.of(), unknown.broken(unknown.verifySingles()));
        assertTrue(Iterables.getOnlyElement(unknown.gaps())
                .reason()
                .contains("only one copy travels unless it sends on both"));
        Deployment prp = unknown.next(
                deploy(network, "sendOnBothPorts", "02:01:00:00:00:01", group).problem());
        assertLossless(prp);
        assertTrue(prp.program().changesFrom(unknown.program()).isEmpty());
    }

    @Test
    public void whatABondSendsOnOnePortSurvivesEverySilentFailureAlone() {
        Deployment bond = deploy(network, "sendOnEitherPort", "all", group);
        assertLossless(bond);
        assertEquals(2, bond.problem().streams().size());
        for (Stream port : bond.problem().streams()) {
            assertTrue(bond.verifier().fabric().send(port).isPerfect(2));
            Report alone = new Verifier(network, List.of(port.withoutTwin()), bond.program(), bond::react, true)
                    .verifySingles();
            assertEquals(List.of(), alone.findings(true));
            assertTrue(alone.due() > 0);
        }
    }

    @Test
    public void aHostThatIsNamedOutranksAll() {
        Problem problem = deploy(network, "sendOnEitherPort", "all", group).problem();
        Deployment prp = Deployment.of(
                SCHEME,
                new Problem(network, problem.streams(), problem.settings().with("sendOnBothPorts", "10.1.0.1")));
        assertEquals(2, prp.plan().summary().get("trees"));
    }

    @Test
    public void wrongListsAreNamed() {
        assertTrue(
                assertThrows(BadInputException.class, () -> deploy(network, "sendOnBothPorts", "10.1.0.1,relay", group))
                        .getMessage()
                        .startsWith("setting sendOnBothPorts"));
        Problem twice = new Problem(
                network,
                List.of(),
                SCHEME.defaults().with("sendOnBothPorts", "all").with("sendOnEitherPort", "all"));
        assertTrue(assertThrows(BadInputException.class, () -> Deployment.of(SCHEME, twice))
                .getMessage()
                .startsWith("'all' is in both"));
    }
}
