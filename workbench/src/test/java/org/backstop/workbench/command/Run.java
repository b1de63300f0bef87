package org.backstop.workbench.command;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Splitter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.Iterator;

/** One command line, run in this JVM. */
public final class Run {
    public final int status;
    public final String out;
    public final String err;

    /** Words are divided at spaces, and each {@code %s} among them stands for the next of the values. */
    public Run(String line, Object... values) {
        Iterator<Object> next = Arrays.asList(values).iterator();
        String[] args = Splitter.on(' ').omitEmptyStrings().splitToList(line).stream()
                .map(word -> word.equals("%s") ? next.next().toString() : word)
                .toArray(String[]::new);
        StringWriter outText = new StringWriter();
        StringWriter errText = new StringWriter();
        status = Workbench.run(new PrintWriter(outText), new PrintWriter(errText), args);
        out = outText.toString();
        err = errText.toString();
    }

    /** The answer, which must have come with that exit status. */
    public JsonNode json(int expectedStatus) throws IOException {
        assertEquals(out + err, expectedStatus, status);
        return new ObjectMapper().readTree(out);
    }

    /** Asserts exit status 2, and a last line that holds all the parts. */
    public void assertRefused(String... parts) {
        assertEquals(out + err, Workbench.BAD_INPUT, status);
        assertEquals("", out);
        assertEquals(err, 1, err.lines().count());
        Arrays.stream(parts).forEach(part -> assertTrue(err, err.contains(part)));
    }
}
