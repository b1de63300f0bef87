package org.backstop.workbench.evaluate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.backstop.core.text.Table;
import org.backstop.workbench.command.Folder;
import org.backstop.workbench.command.Output;
import org.backstop.workbench.plot.Plot;

/** Takes what an experiment finds: prints it as it comes, and keeps it in a folder as CSV and SVG. */
public final class Results {
    private final Output output;
    private final Folder folder;
    private final List<String> files = new ArrayList<>();
    private final List<String> failures = new ArrayList<>();

    /** Without a folder, which may be null, nothing is written. */
    public Results(Output output, Folder folder) {
        this.output = output;
        this.folder = folder;
    }

    /** Prints a table and writes {@code NAME.csv}. The name is also its key in the JSON form. */
    public void table(String name, String title, Table table) {
        output.table(name, title, table);
        csv(name, table);
    }

    /** Writes {@code NAME.csv} only: for data that is too long to print. */
    public void csv(String name, Table table) {
        write(name + ".csv", table::toCsv);
    }

    /** Writes {@code NAME.svg}. */
    public void plot(String name, Plot plot) {
        write(name + ".svg", plot::toSvg);
    }

    /** A headline figure under its JSON key. */
    public void figure(String key, Object value) {
        output.figure(key, value);
    }

    /** A sentence on method, credit or a caveat. */
    public void note(String text) {
        output.note(text);
    }

    /** Records that a promise does not hold, which makes the exit status 1. */
    public void fail(String reason) {
        failures.add(reason);
    }

    private void write(String name, Supplier<String> content) {
        if (folder != null) {
            files.add(folder.write(name, content.get()).toString());
        }
    }

    /** Ends the output, and returns the exit status. */
    public int finish() {
        output.list("files", "Written", files);
        output.list("broken", "Does not hold", failures);
        return output.finish(failures.isEmpty());
    }
}
