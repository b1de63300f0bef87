package org.backstop.sandbox;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotEquals;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.backstop.core.testing.BuiltSchemes;
import org.junit.Test;

/** The bundles as they are shipped, wired by OSGi and driven through their shell commands. */
public class SandboxTest {
    @org.junit.Rule
    public final RunningSandbox demo = new RunningSandbox();

    private String run(String line) {
        return demo.shell.execute(line);
    }

    private void assertPrints(String expected, String line) {
        String printed = run(line);
        assertTrue(printed, printed.contains(expected));
    }

    private List<String> streams() {
        return demo.json("backstop-streams").findValuesAsText("name");
    }

    @Test
    public void everySchemeLeavesAFailedLinkAndTheLogSaysSo() {
        int schemes = BuiltSchemes.all().size();
        assertPrints("OK: " + schemes + " of " + schemes + " streams protected", "backstop-status");
        for (String stream : streams()) {
            String link = demo.firstLink(stream);
            run("fail " + link);
            demo.settle();
            assertNotEquals(link, demo.firstLink(stream));
            assertPrints("DOWN", "backstop-links");
            run("repair");
            demo.settle();
        }
        assertTrue(demo.json("backstop-events")
                .findValuesAsText("type")
                .containsAll(List.of("LINK_DOWN", "REPROTECTED", "LINK_UP")));
        assertEquals(
                Collections.nCopies(schemes, "true"),
                demo.json("backstop-verify").findValuesAsText("ok"));
    }

    @Test
    public void trafficLeavesALossyLink() {
        String stream = streams().get(0);
        String link = demo.firstLink(stream);
        run("degrade " + link + " 20");
        RunningSandbox.eventually(() -> assertPrints("LOSSY", "backstop-links"));
        RunningSandbox.eventually(() -> assertNotEquals(link, demo.firstLink(stream)));
    }

    @Test
    public void mistakesChangeNothingAndNamesStayText() {
        List<String> before = streams();
        assertPrints(
                "Error: group 'g': no switch is named '77'; did you mean '7'?", "backstop-group-add g 239.0.0.1 77 3");
        assertPrints("no scheme named 'frr' is active", "backstop-group-add --scheme frr g 239.0.0.1 7 3");
        assertPrints("'mbps' must be a number, not 'lots'", "backstop-demand-add --mbps lots d 7 3");
        assertPrints("no stream is named 'nothing'", "backstop-remove " + before.get(0) + " nothing");
        assertEquals(before, streams());
        assertPrints("Added demand '%s%n <b>'", "backstop-demand-add '%s%n <b>' 7 3");
        assertPrints("%s%n <b>", "backstop-streams");
        assertPrints("matches the same packets as demand '%s%n <b>'", "backstop-demand-add twin 7 3");
        assertPrints("It waits: no host is known at '10.9.9.9'", "backstop-demand-add later 7 10.9.9.9");
        demo.settle();
    }

    @Test
    public void optionsSayWhichPacketsAStreamMeans() {
        run("backstop-group-add --eth-type 0x88ba --vlan 7 samples 01-0C-CD-04-00-01 7 3");
        run("backstop-group-add --udp-port 5004 --source-prefix fd00::/64 tv ff3e::8000:1 7 3");
        run("backstop-demand-add --both-ways --tcp-port 2404 --destination-prefix 192.168.5.0/24 --dscp ef rtu 7 3");
        assertPrints("ethType sv, vlan 7", "backstop-stream samples");
        assertPrints("01:0c:cd:04:00:01", "backstop-streams");
        assertPrints("sourcePrefix fd00::/64, udpPort 5004", "backstop-streams");
        assertPrints("192.168.5.0/24, tcpPort 2404, dscp 46, bothWays", "backstop-stream rtu");
        List<String> before = streams();
        assertPrints("group 'g': vlan must be a whole number from 0", "backstop-group-add --vlan 5000 g 239.0.0.1 7 3");
        assertPrints("mixes address families", "backstop-demand-add d 10.0.0.1 fd00::1");
        assertEquals(before, streams());
        String line = "backstop-group-add --eth-type g";
        assertEquals(List.of("goose"), demo.shell.complete(line, line.length()));
    }

    @Test
    public void aDemandShowsItsRepliesUnderItsOwnName() {
        run("backstop-demand-add --both-ways call 7 3");
        demo.settle();
        assertEquals(
                1, streams().stream().filter(name -> name.startsWith("call")).count());
        assertEquals(List.of("1", "1"), demo.json("backstop-stream call").findValuesAsText("copies"));
    }

    @Test
    public void twinsAreKeptApartAndTheirWaysAreShown() {
        run("backstop-demand-add --scheme live-live --udp-port 1 red 7 3");
        run("backstop-demand-add --scheme live-live --udp-port 2 --twin red blue 7 3");
        demo.settle();
        assertNotEquals(demo.firstLink("red"), demo.firstLink("blue"));
        assertEquals(List.of("1"), demo.json("backstop-stream red").findValuesAsText("copies"));
        assertEquals(0, demo.json("backstop-ways red").get(0).get("shared").size());
        assertPrints("must drop the second copy", "backstop-status");
        assertPrints("a stream can have only one", "backstop-demand-add --twin red green 7 4");
    }

    @Test
    public void optionsTakeNumbers() {
        assertEquals(2, demo.json("backstop-events -n 2").size());
    }

    @Test
    public void commandsHaveHelpAndCompletion() {
        assertPrints("--max-delay-ms", "backstop-group-add --help");
        assertEquals(
                Set.copyOf(streams()),
                Set.copyOf(demo.shell.complete("backstop-stream ", "backstop-stream ".length())));
    }

    @Test
    public void deactivatingTheAppsEmptiesTheSwitchesAndKeepsTheTraffic() {
        List<String> apps = new ArrayList<>(demo.sandbox.bundles().keySet());
        apps.removeAll(List.of(Sandbox.CORE, "org.backstop.cli"));
        apps.forEach(app -> run("app deactivate " + app));
        assertEquals(List.of(), demo.sandbox.simulated().tables().program().rules());
        assertEquals(0, demo.sandbox.simulated().tables().program().groupCount());
        assertPrints("the app org.backstop.frr-multicast is not active", "backstop-status");
        apps.forEach(app -> run("app activate " + app));
        demo.settle();
    }
}
