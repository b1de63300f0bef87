package org.backstop.workbench;

import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import org.backstop.workbench.command.Workbench;

/** Starts the {@code backstop} command. */
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        System.exit(Workbench.run(utf8(System.out), utf8(System.err), args));
    }

    /** Whatever the locale, since JSON is UTF-8 and names have accents. */
    private static PrintWriter utf8(PrintStream stream) {
        return new PrintWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8), true);
    }
}
