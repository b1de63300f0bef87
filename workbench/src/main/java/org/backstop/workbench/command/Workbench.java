package org.backstop.workbench.command;

import java.io.PrintWriter;
import java.util.Objects;
import java.util.ServiceLoader;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The command line as a whole: its subcommands, and how mistakes become messages and exit statuses. */
@Command(
        name = "backstop",
        description = "Plans and verifies protection for ONOS networks, offline or in a lab.",
        versionProvider = Workbench.Version.class,
        subcommands = {
            InspectCommand.class,
            TrafficCommand.class,
            PlanCommand.class,
            VerifyCommand.class,
            ExportCommand.class,
            EvaluateCommand.class,
            SchemesCommand.class,
            SettingsCommand.class,
            BenchmarkCommand.class,
            DisasterCommand.class,
            WorstSitesCommand.class,
            DemoCommand.class,
            InstallCommand.class,
            PlotCommand.class,
            Workbench.Lab.class
        },
        footer = {
            "",
            "Try: backstop verify frr-multicast examples/nsfnet.gml --random 8",
            "Exit status: 0 fine, 1 a promise does not hold, 2 bad input."
        })
public final class Workbench {
    /** The exit status when all is well. */
    public static final int FINE = 0;
    /** The exit status when a promise does not hold. */
    public static final int BROKEN_PROMISE = 1;
    /** The exit status for bad input. */
    public static final int BAD_INPUT = 2;

    private static final int CRASH = 3;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(names = "--version", versionHelp = true, description = "Show the version.")
    boolean version;

    private Workbench() {}

    /** Runs one command line, and returns its exit status. */
    public static int run(PrintWriter out, PrintWriter err, String... args) {
        CommandLine line = new CommandLine(new Workbench());
        ServiceLoader.load(Subcommand.class).forEach(line::addSubcommand);
        line.setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setUsageHelpAutoWidth(false)
                .setUsageHelpWidth(100)
                .setParameterExceptionHandler((mistake, ignored) -> refuse(err, explain(mistake)))
                .setExecutionExceptionHandler((failure, ignored, parsed) -> report(err, failure));
        try {
            return line.execute(helpful(args));
        } catch (OutOfMemoryError e) {
            err.println("backstop: out of memory; allow more, as in JAVA_OPTS=-Xmx4g, or use fewer streams");
            return CRASH;
        } finally {
            out.flush();
            err.flush();
        }
    }

    /** No arguments, and {@code help COMMAND}, ask for help too. */
    private static String[] helpful(String... args) {
        if (args.length > 0 && !args[0].equals("help")) {
            return args;
        }
        return args.length > 1 ? new String[] {args[1], "--help"} : new String[] {"--help"};
    }

    private static String explain(ParameterException mistake) {
        CommandLine command = mistake.getCommandLine();
        if (mistake instanceof CommandLine.UnmatchedArgumentException) {
            String word = ((CommandLine.UnmatchedArgumentException) mistake)
                    .getUnmatched()
                    .get(0);
            if (word.startsWith("-")) {
                return "there is no option " + Names.quote(word)
                        + Names.suggest(
                                word, command.getCommandSpec().optionsMap().keySet());
            }
            if (!command.getSubcommands().isEmpty()) {
                return "there is no command " + Names.quote(word)
                        + Names.suggest(word, command.getSubcommands().keySet());
            }
        }
        return mistake.getMessage().replaceFirst(" \\(java\\..*", "") + "; see '"
                + command.getCommandSpec().qualifiedName() + " --help'";
    }

    private static int report(PrintWriter err, Exception failure) {
        if (failure instanceof BadInputException) {
            return refuse(err, failure.getMessage());
        }
        err.println("backstop: internal error; please report it with this trace");
        failure.printStackTrace(err);
        return CRASH;
    }

    private static int refuse(PrintWriter err, String message) {
        err.println("backstop: " + Names.printable(message));
        return BAD_INPUT;
    }

    /** Only here for the help: the launcher hands {@code lab} to the lab's own program. */
    @Command(name = "lab", description = "Run the ONOS in ONOS_HOME with Mininet and the apps, or an acceptance suite.")
    static final class Lab implements Runnable {
        @Override
        public void run() {
            throw new BadInputException("the lab is started by the launcher: ./backstop lab --help");
        }
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "Backstop " + Objects.toString(Workbench.class.getPackage().getImplementationVersion(), "(unpackaged)")
            };
        }
    }
}
