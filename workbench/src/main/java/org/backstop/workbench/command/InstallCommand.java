package org.backstop.workbench.command;

import static java.util.stream.Collectors.toList;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.backstop.core.text.BadInputException;
import org.backstop.formats.oar.AppArchive;
import org.backstop.workbench.install.Installation;
import org.backstop.workbench.install.OnosRest;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Installs the apps into a running ONOS. */
@Command(
        name = "install",
        description = "Install or upgrade the apps in a running ONOS, and check that each really started.")
final class InstallCommand implements Callable<Integer> {
    private static final int MOST_SECONDS = 3600;

    @Mixin
    private Output output;

    @Parameters(paramLabel = "HOST", description = "ONOS's address: HOST, HOST:PORT or https://HOST:PORT.")
    private String host;

    @Option(names = "--port", paramLabel = "N", description = "The REST port (default: 8181).")
    private int port = 8181;

    @Option(names = "--user", paramLabel = "NAME", description = "An admin (default: ONOS_WEB_USER, or onos).")
    private String user = System.getenv().getOrDefault("ONOS_WEB_USER", "onos");

    @Option(
            names = "--password",
            paramLabel = "TEXT",
            description = "Default: ONOS_WEB_PASS, which other users cannot see, or ONOS's initial one.")
    private String password = System.getenv().getOrDefault("ONOS_WEB_PASS", "rocks");

    @Option(
            names = "--apps",
            paramLabel = "APP",
            split = ",",
            description = "Only these, such as cli,frr-multicast, and what they need.")
    private List<String> names = new ArrayList<>();

    @Option(
            names = "--oar",
            paramLabel = "FILE",
            description = "An archive to use instead of Backstop's own; may be repeated.")
    private List<Path> files = new ArrayList<>();

    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            description = "How long each app may take to start (default: 60).")
    private int seconds = 60;

    @Option(names = "--reinstall", description = "Replace even the apps that run from the same archive.")
    private boolean reinstall;

    @Override
    public Integer call() {
        if (seconds < 0 || seconds > MOST_SECONDS) {
            throw new BadInputException("--timeout must be from 0 to " + MOST_SECONDS + ", not " + seconds);
        }
        Duration patience = Duration.ofSeconds(seconds);
        OnosRest rest = new OnosRest(host, port, user, password, patience);
        List<AppArchive> available = archives().stream().map(AppArchive::read).collect(toList());
        Installation installation = new Installation(rest, patience, output::progress);
        installation.run(Installation.select(available, names), available, reinstall);
        output.table("apps", "Apps in " + rest, installation.outcome());
        output.list("problems", "FAILED", installation.problems());
        return output.finish(installation.problems().isEmpty());
    }

    private List<Path> archives() {
        List<Path> own = Home.apps();
        if (files.isEmpty() && own.isEmpty()) {
            throw new BadInputException(
                    "no .oar files were found; run this through ./backstop, or name them with --oar");
        }
        return files.isEmpty() ? own : files;
    }
}
