package org.backstop.workbench.evaluate.disaster;

import com.google.auto.service.AutoService;
import org.backstop.disaster.analysis.WorstSites;
import org.backstop.workbench.command.Subcommand;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The ranking of disaster sites. */
@AutoService(Subcommand.class)
@Command(name = "worst-sites", description = "Rank the places where a disaster would do most harm.")
public final class WorstSitesCommand extends MapCommand implements Subcommand {
    @Option(names = "--top", paramLabel = "N", description = "How many sites to show (default: 10).")
    private int top = 10;

    @Override
    public Integer call() {
        open();
        output.table("sites", "Worst sites", WorstSites.rank(deploy(), radius, top));
        return output.finish(true);
    }
}
