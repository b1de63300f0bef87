package org.backstop.workbench.command;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.backstop.core.text.Table;
import org.backstop.experiments.Results;
import org.backstop.experiments.plot.Plot;

/** Prints what an experiment finds as it comes, and keeps it in a folder as CSV and SVG. */
final class PrintedResults implements Results {
    private final Output output;
    private final Folder folder;
    private final List<String> files = new ArrayList<>();
    private final List<String> failures = new ArrayList<>();

    /** Without a folder, which may be null, nothing is written. */
    PrintedResults(Output output, Folder folder) {
        this.output = output;
        this.folder = folder;
    }

    @Override
    public void table(String name, String title, Table table) {
        output.table(name, title, table);
        csv(name, table);
    }

    @Override
    public void csv(String name, Table table) {
        write(name + ".csv", table::toCsv);
    }

    @Override
    public void plot(String name, Plot plot) {
        write(name + ".svg", plot::toSvg);
    }

    @Override
    public void figure(String key, Object value) {
        output.figure(key, value);
    }

    @Override
    public void note(String text) {
        output.note(text);
    }

    @Override
    public void fail(String reason) {
        failures.add(reason);
    }

    private void write(String name, Supplier<String> content) {
        if (folder != null) {
            files.add(folder.write(name, content.get()).toString());
        }
    }

    /** Ends the output, and returns the exit status. */
    int finish() {
        output.list("files", "Written", files);
        output.list("broken", "Does not hold", failures);
        return output.finish(failures.isEmpty());
    }
}
