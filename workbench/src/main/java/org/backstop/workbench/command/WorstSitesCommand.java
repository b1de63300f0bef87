package org.backstop.workbench.command;

import org.backstop.disaster.analysis.WorstSites;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The ranking of disaster sites. */
@Command(name = "worst-sites", description = "Rank the places where a disaster would do most harm.")
final class WorstSitesCommand extends MapCommand {
    @Option(names = "--top", paramLabel = "N", description = "How many sites to show (default: 10).")
    private int top = 10;

    @Override
    public Integer call() {
        open();
        output.table("sites", "Worst sites", WorstSites.rank(deploy(), radius, top));
        return output.finish(true);
    }
}
