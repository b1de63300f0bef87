package org.backstop.recovery.cli;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.testing.Networks;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Table;
import org.backstop.core.traffic.Stream;
import org.backstop.recovery.Fixtures;
import org.junit.Test;

public class ViewsTest {
    private final Network network = Networks.of("s-a a-b s-x x-y y-b b-c");
    private final List<Stream> streams = Networks.streams(network, Fixtures.group("s", "a", "c"));
    private final Deployment deployment = Fixtures.deploy(network, streams, "ruleBudget=50");
    private final Views views = new Views(Fixtures.plan(deployment), streams.get(0));

    private static String column(Table table, String name) {
        return String.join(" ", table.toJson().findValuesAsText(name));
    }

    @Test
    public void showsThePrimaryFromTheRootDown() {
        assertEquals("a b c", column(views.primary(), "to"));
    }

    @Test
    public void showsABackupForALinkNamedEitherWayOrForASwitch() {
        assertEquals("x y b a c", column(views.backup("a", "s"), "to"));
        assertEquals("true true true true false", column(views.backup("s", "a"), "new"));
        assertEquals("x y b c", column(views.backup("a", null), "to"));
    }

    @Test
    public void listsBridgesAmongTheBackups() {
        assertEquals("proactive proactive no other path proactive", column(views.backups(), "installation"));
    }

    @Test
    public void saysWhyThereIsNoBackup() {
        assertTrue(assertThrows(BadInputException.class, () -> views.backup("x", "y"))
                .getMessage()
                .contains("does not use"));
        assertTrue(assertThrows(BadInputException.class, () -> views.backup("b", "c"))
                .getMessage()
                .contains("no other path"));
    }

    @Test
    public void theRuleTableCountsWhatTheProgramHas() {
        for (JsonNode row : Fixtures.plan(deployment).ruleTable().toJson()) {
            int rules = deployment
                    .program()
                    .rules(Networks.named(network, row.get("switch").asText()).id())
                    .size();
            assertEquals(rules, row.get("total").asInt());
            assertEquals(50 - rules, row.get("free").asInt());
        }
    }
}
