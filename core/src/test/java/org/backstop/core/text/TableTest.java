package org.backstop.core.text;

import static org.junit.Assert.assertEquals;

import org.junit.Test;

public class TableTest {
    private final Table table =
            new Table("name", "maxDelay").add("=cmd(\"x\"),\u001b[2J\n%s", -1.5).add("b", null);

    @Test
    public void textStaysOnItsLineAndMovesNoCursor() {
        assertEquals("NAME               MAX DELAY\n=cmd(\"x\"), [2J %s  -1.5\nb                  -", table.toText());
    }

    @Test
    public void csvRunsNoFormulaAndKeepsNumbers() {
        assertEquals("name,maxDelay\r\n\"'=cmd(\"\"x\"\"),\u001b[2J\n%s\",-1.5\r\nb,\r\n", table.toCsv());
    }

    @Test
    public void jsonKeepsTheTextAsItIs() {
        assertEquals(
                table.rows().get(0).get(0), table.toJson().get(0).get("name").asText());
    }
}
