package org.backstop.workbench.command;

import java.nio.file.Path;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.experiments.Experiment;
import org.backstop.experiments.Setup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Repeats a paper's experiments. */
@Command(name = "evaluate", description = "Repeat a paper's experiments: tables, CSV and SVG plots.")
final class EvaluateCommand implements Callable<Integer> {
    @Mixin
    private Inputs inputs;

    @Mixin
    private Output output;

    @Parameters(index = "0", paramLabel = "NAME", description = "A scheme, or pcount.")
    private String name;

    @Parameters(index = "1", paramLabel = "FILE", arity = "0..1", description = "The network; pcount needs none.")
    private Path file;

    @Option(names = "--out", paramLabel = "DIR", description = "The folder for CSV files and SVG plots.")
    private Path out;

    static Map<String, Experiment> experiments() {
        Map<String, Experiment> found = new TreeMap<>();
        ServiceLoader.load(Experiment.class).forEach(experiment -> found.put(experiment.name(), experiment));
        return found;
    }

    @Override
    public Integer call() {
        Map<String, Experiment> known = experiments();
        Experiment experiment = known.get(Names.fold(name));
        if (experiment == null) {
            throw new BadInputException(
                    "there is no experiment " + Names.quote(name) + Names.suggest(name, known.keySet()));
        }
        if (file != null) {
            inputs.open(file);
        } else if (experiment.needsNetwork()) {
            throw new BadInputException(
                    "evaluate " + experiment.name() + " needs a network file, such as examples/nsfnet.gml");
        }
        Setup setup = new OptionSetup(experiment, inputs, output::progress);
        PrintedResults results = new PrintedResults(output, out == null ? null : new Folder(out));
        experiment.run(setup, results);
        if (out == null) {
            output.note("--out DIR keeps the tables as CSV and draws the plots.");
        }
        return results.finish();
    }
}
