package org.backstop.workbench.command;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.backstop.experiments.plot.Plot;
import org.backstop.experiments.plot.PlotFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Lends the experiments' plotter to the lab. */
@Command(
        name = "plot",
        hidden = true,
        description = "Print a CSV file with the columns series, x and y as an SVG chart.")
final class PlotCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "It may have the further columns panel and, for bars, upTo.")
    private Path file;

    @Option(names = "--title", paramLabel = "TEXT", description = "The heading.")
    private String title = "";

    @Option(names = "--bars", description = "Draw bars instead of lines.")
    private boolean bars;

    @Option(names = "--log-y", description = "Use a logarithmic scale for y.")
    private boolean logY;

    @Override
    public Integer call() {
        List<Plot> panels = PlotFile.read(file, title, bars);
        if (logY) {
            panels.forEach(Plot::logY);
        }
        spec.commandLine().getOut().print(Plot.toSvg(title, panels));
        return Workbench.FINE;
    }
}
