package org.backstop.sandbox;

import static org.backstop.sandbox.RunningSandbox.eventually;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.util.List;
import org.backstop.core.service.Simulation;
import org.junit.ClassRule;
import org.junit.Test;

/** Simulated hosts join groups, and declared groups change in place, through the shipped bundles. */
public class MembershipTest {
    @ClassRule
    public static final RunningSandbox DEMO = new RunningSandbox();

    private static String run(String line) {
        return DEMO.shell.execute(line);
    }

    private static void assertPrints(String expected, String line) {
        String printed = run(line);
        assertTrue(printed, printed.contains(expected));
    }

    /** Until some more packets have each reached exactly so many receivers. */
    private static void assertFlowsTo(int receivers, String stream) {
        Simulation.Packets[] last = {null};
        eventually(() -> {
            Simulation.Packets before = last[0];
            last[0] = DEMO.sandbox.simulated().packets().get(stream);
            assertTrue("nothing is sent", before != null && last[0] != null && last[0].sent() > before.sent());
            assertEquals(receivers * (last[0].sent() - before.sent()), last[0].received() - before.received());
        });
    }

    @Test
    public void aJoinedGroupIsAStreamUntilADeclaredOneTakesItsPacketsOrTheAppGoes() {
        String headend =
                DEMO.sandbox.simulated().viewers().headend().ip().orElseThrow().toString();
        String stream = headend + "@239.2.0.1";
        assertPrints("no scheme named 'frr' is active", "backstop-learn --scheme frr 239.2.0.0/16");
        assertPrints("frr-multicast", "backstop-learn --scheme frr-multicast 239.2.0.0/16");
        run("join 7 239.2.0.1");
        run("join 3 239.2.0.1");
        eventually(() -> assertPrints("PROTECTED, frr-multicast, origin learnt", "backstop-stream " + stream));
        assertFlowsTo(2, stream);
        assertPrints("learnt 1", "backstop-status");
        assertPrints("IGMPv3", "backstop-members");
        assertPrints("its origin is 'learnt'", "backstop-remove " + stream);

        run("leave 3 239.2.0.1");
        eventually(() -> assertEquals(
                1, DEMO.json("backstop-stream " + stream).path("receivers").size()));
        assertFlowsTo(1, stream);

        run("backstop-group-add mine 239.2.0.1 " + headend + " 5");
        eventually(() -> assertFalse(run("backstop-streams").contains(stream)));
        run("backstop-remove mine");
        assertPrints("239.2.0.0/16", "backstop-learn");
        eventually(() -> assertPrints("PROTECTED", "backstop-stream " + stream));

        run("app deactivate org.backstop.membership");
        assertFalse(run("backstop-streams").contains(stream));
        assertPrints("the app org.backstop.membership is not active", "backstop-status");
        run("app activate org.backstop.membership");
        eventually(() -> assertPrints("PROTECTED", "backstop-stream " + stream));
        assertPrints("Nothing is learnt", "backstop-learn --remove 239.2.0.0/16");
        eventually(() -> assertPrints("No host sends", "backstop-senders"));
    }

    @Test
    public void receiversAreAddedAndRemovedInPlace() {
        run("backstop-group-add live 239.9.0.1 7 3");
        assertFlowsTo(1, "live");
        assertPrints("are 3, 5, 9.", "backstop-receiver-add live 5 9 3");
        assertFlowsTo(3, "live");
        String line = "backstop-receiver-remove live ";
        assertEquals(List.of("3", "5", "9"), DEMO.shell.complete(line, line.length()));
        assertPrints("no switch is named '77'", "backstop-receiver-add live 4 77");
        assertPrints("it has no receiver '4'", "backstop-receiver-remove live 5 4");
        assertPrints("no receiver would be left", "backstop-receiver-remove live 3 5 9");
        assertPrints("are 3.", "backstop-receiver-remove live 5 9");
        assertFlowsTo(1, "live");
        run("backstop-remove live");
    }

    @Test
    public void whatIsFollowedIsEditedInTheShell() {
        assertPrints("followed for a.b, c.d", "backstop-follow --routes --intents a.b --intents c.d");
        assertPrints("did you mean 'a.b'", "backstop-follow --remove --intents a.c");
        assertPrints("ONOS has no route or intent", "backstop-followed");
        run("backstop-follow --remove --routes --intents a.b --intents c.d");
        assertPrints("Nothing is followed", "backstop-followed");
    }
}
