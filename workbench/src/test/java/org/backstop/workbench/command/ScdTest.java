package org.backstop.workbench.command;

import static java.util.stream.Collectors.toList;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Streams;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.backstop.core.testing.SharedData;
import org.junit.Before;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** IEC 61850 SCD files, through the commands that take them. */
public class ScdTest {
    @org.junit.Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    private String bay;

    @Before
    public void read() throws IOException {
        bay = Files.readString(Path.of("../formats/src/test/resources/org/backstop/formats/read/bay.scd"));
    }

    private static void assertHolds(Object whole, String... parts) {
        Arrays.stream(parts)
                .forEach(part ->
                        assertTrue(whole + " lacks " + part, whole.toString().contains(part)));
    }

    private Run run(String scd) throws IOException {
        return new Run("traffic %s --json", Files.writeString(folder.newFile().toPath(), scd));
    }

    private static List<String> groups(Run run) throws IOException {
        return Streams.stream(run.json(0).get("groups")).map(ScdTest::describe).collect(toList());
    }

    private static String describe(JsonNode group) {
        return String.format(
                        "%s %s %s %s %s>%s",
                        group.get("name"),
                        group.get("address"),
                        group.path("ethType"),
                        group.get("vlan"),
                        group.get("source"),
                        group.get("receivers"))
                .replace("\"", "");
    }

    @Test
    public void blocksBecomeGroupsAndAllElseANote() throws IOException {
        Run run = run(bay);
        assertEquals(
                List.of(
                        "Relay.P.Trip 01:0c:cd:01:00:0a goose 26 10.2.0.1>[10.2.0.2,Zähler]",
                        "Zähler.M.Samples 01:0c:cd:01:00:0a sv 0 Zähler>[10.2.0.1]"),
                groups(run));
        assertHolds(
                run.err,
                "one stream: 'Relay.P.Start in Relay.P.Trip'",
                "without a subscriber were left out: 'Relay.P.Idle'",
                "without an Ethernet address were left out: 'Relay.P.Draft'",
                "do not exist were left out: 'Relay.P.Gone'",
                "found by their signal: 'Relay from Zähler'",
                "no control block sends were left out: 'Breaker from Zähler'",
                "by report or poll",
                "not bound to a publisher",
                "'Removed from Relay.P.Trip'");
    }

    @Test
    public void oneAddressOnTwoVlansIsTwoStreams() throws IOException {
        assertEquals(3, groups(run(bay.replaceFirst("01A", "01B"))).size());
    }

    @Test
    public void aBlockThatIsNamedGoesBeforeTheSignal() throws IOException {
        Run run = run(bay.replace("doName=\"Str\" daName=\"general\"", "doName=\"Str\" srcCBName=\"Idle\""));
        assertHolds(groups(run), "26 10.2.0.1>[10.2.0.2],", "Relay.P.Idle 01:0c:cd:01:00:0b goose 0 10.2.0.1>[Zähler]");
    }

    @Test
    public void aSchemaTypeBesideTheParametersOwnChangesNothing() throws IOException {
        assertEquals(
                groups(run(bay)),
                groups(run(bay.replace("<SCL ", "<SCL xmlns:xsi='urn:xsi' ").replace("<P ", "<P xsi:type='tP' "))));
    }

    @Test
    public void aSharedIpAddressNamesNoDevice() throws IOException {
        assertHolds(groups(run(bay.replace("10.2.0.2", "10.2.0.1"))), "Relay>[10.1.0.2,Zähler]");
    }

    @Test
    public void mistakesGetOneLineWithPlaceAndCause() throws IOException {
        run(bay.replaceFirst("(?s)<Communication>.*</Communication>", ""))
                .assertRefused("line 2", "no Communication section");
        run(bay.replaceFirst("01A", "5000")).assertRefused("line 11", "'Relay.P.Trip'", "VLAN-ID", "'5000'");
        run(bay.replaceFirst("00-0A", "00-0G")).assertRefused("line 11", "'Relay.P.Trip'", "MAC-Address");
        run(bay.replace("10.1.0.2", "10.1.0")).assertRefused("line 5", "not an IP address");
        run(bay.replaceFirst("<SCL", "<!DOCTYPE SCL [<!ENTITY a 'b'>]><SCL")).assertRefused("DOCTYPE");
        new Run("inspect ../examples/substation.scd").assertRefused("SCD file", "--traffic");
    }

    @Test
    public void publicFilesGiveTheGroupsOfTheirDescription() throws IOException {
        String goose = "IED1.CircuitBreaker_CB1.GCB 01:0c:cd:01:00:10 goose 5 192.168.210.111>[192.168.0.112]";
        Run run = new Run("traffic %s", SharedData.path("substation/MessageBindingGOOSE2007B4.scd"));
        assertEquals(List.of(goose), groups(run));
        assertHolds(run.err, "without a subscriber were left out: 'IED3.MU01.MSVCB01'");
        assertEquals(
                List.of(goose, "IED3.MU01.MSVCB01 01:0c:cd:04:00:20 sv 7 192.168.0.113>[192.168.210.111,IED4]"),
                groups(new Run("traffic %s", SharedData.path("substation/MessageBindingSMV2007B4.scd"))));
    }

    @Test
    public void theExampleFitsItsNetworkByAddressAndByName() throws IOException {
        Path scd = Path.of("../examples/substation.scd");
        Run run = new Run("traffic %s --network ../examples/substation.dot", scd);
        assertEquals(6, groups(run).size());
        Path nameless = Files.writeString(
                folder.newFile().toPath(), Files.readString(scd).replaceAll("<P type=\"IP\">.*", ""));
        assertEquals(groups(run), groups(new Run("traffic %s --network ../examples/substation.dot", nameless)));
    }
}
