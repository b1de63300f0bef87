package org.backstop.workbench.command;

import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.text.BadInputException;
import org.backstop.experiments.benchmark.Case;
import org.backstop.experiments.benchmark.PlanningBenchmark;
import org.backstop.formats.read.NetworkFile;
import org.backstop.formats.read.NetworkFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs the planning benchmark. */
@Command(name = "benchmark", description = "Measure planning, compiling and verifying, as ratios within one run.")
final class BenchmarkCommand implements Callable<Integer> {
    private static final int MOST_STREAMS = 50_000;

    @Mixin
    private Output output;

    @Parameters(paramLabel = "FILE", description = "The networks (default: the NSFNET example).")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--scheme", paramLabel = "SCHEME", split = ",", description = "Only these (default: all).")
    private List<String> names = new ArrayList<>();

    @Option(names = "--streams", paramLabel = "N", description = "A multiple of 10 (default: 500).")
    private int streams = 500;

    @Option(
            names = "--seconds",
            paramLabel = "N",
            description = "About how long a scheme may take on a network (default: 20).")
    private int seconds = 20;

    @Option(names = "--changes", description = "Only what small changes cost, and always with all streams.")
    private boolean changesOnly;

    @Option(names = "--seed", paramLabel = "S", description = "For the streams and the sampled failures (default: 1).")
    private long seed = 1;

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "A setting, for the schemes that have it.")
    private Map<String, String> set = new LinkedHashMap<>();

    @Option(names = "--out", paramLabel = "DIR", description = "The folder for CSV files and the plot.")
    private Path out;

    @Override
    public Integer call() {
        if (streams < 10 || streams > MOST_STREAMS || streams % 10 != 0) {
            throw new BadInputException(
                    "--streams must be a multiple of 10 up to " + MOST_STREAMS + ", not " + streams);
        }
        if (seconds < 0) {
            throw new BadInputException("--seconds must not be negative");
        }
        List<Scheme<?>> schemes = names.isEmpty()
                ? Schemes.all()
                : names.stream().<Scheme<?>>map(Schemes::named).collect(toList());
        Inputs.checkKeys(
                set.keySet(),
                schemes.stream()
                        .flatMap(scheme -> scheme.defaults().values().keySet().stream())
                        .collect(toSet()));
        if (files.isEmpty()) {
            files.add(Home.example("nsfnet.gml"));
        }
        List<Network> networks = new ArrayList<>();
        for (Path path : files) {
            NetworkFile file = NetworkFiles.read(path);
            output.assumed(path, file.assumptions());
            networks.add(file.network());
        }
        PrintedResults results = new PrintedResults(output, out == null ? null : new Folder(out));
        PlanningBenchmark benchmark = new PlanningBenchmark(Duration.ofSeconds(seconds), changesOnly, output::progress);
        for (Scheme<?> scheme : schemes) {
            for (int i = 0; i < files.size(); i++) {
                String name = com.google.common.io.Files.getNameWithoutExtension(
                        files.get(i).toString());
                benchmark.run(new Case(scheme, scheme.defaults().withKnown(set), name, networks.get(i), streams, seed));
            }
        }
        benchmark.report(results);
        return results.finish();
    }
}
