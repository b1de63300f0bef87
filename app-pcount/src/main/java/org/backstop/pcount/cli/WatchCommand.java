package org.backstop.pcount.cli;

import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Option;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.pcount.PcountService;
import org.backstop.pcount.plan.Watch;

/** Starts or changes a watch, or lists them. */
@Service
@Command(
        scope = "onos",
        name = "backstop-watch",
        description = "Measures packet loss on a link or a path; without arguments, lists the watches")
public class WatchCommand extends SubjectCommand {
    @Option(name = "--all", description = "Every link, present and future")
    boolean all;

    @Option(name = "--window-ms", description = "Shortest length of a window")
    String windowMs;

    @Option(name = "--threshold", description = "Share of lost packets above which a link is lossy, such as 0.01")
    String threshold;

    @Option(name = "-k", aliases = "--flows", description = "How many flows are measured; 0 for all")
    String k;

    @Override
    protected void run() {
        PcountService pcount = get(PcountService.class);
        Optional<Watch> named = named(all).or(() -> all ? Optional.of(Watch.everyLink()) : Optional.empty());
        if (named.isPresent()) {
            print(List.of(pcount.watch(named.get()
                    .with(
                            parse("--window-ms", windowMs, Ints::tryParse, "a whole number"),
                            parse("--threshold", threshold, Doubles::tryParse, "a share, such as 0.05 for 5%"),
                            parse("-k", k, Ints::tryParse, "a whole number")))));
        } else if (windowMs != null || threshold != null || k != null) {
            throw new BadInputException("name the switches to watch, or give --all");
        } else {
            print(pcount.watches());
        }
    }

    private static <T> T parse(String option, String text, Function<String, T> parser, String expected) {
        T value = text == null ? null : parser.apply(text.strip());
        if (text != null && value == null) {
            throw new BadInputException(option + " must be " + expected + ", not " + Names.quote(text));
        }
        return value;
    }
}
