package org.backstop.disaster.cli;

import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Option;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.geo.Atlas;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.disaster.DisasterScheme;
import org.backstop.disaster.analysis.WorstSites;

/** Ranks the sites of a disaster. */
@Service
@Command(
        scope = "onos",
        name = "backstop-worst-sites",
        description = "Ranks the places where a disaster would do most harm")
public class WorstSitesCommand extends BackstopCommand {
    @Option(name = "--radius", required = true, description = "The disaster's radius, in km or grid units")
    double radius;

    @Option(name = "--top", description = "How many sites to show")
    int top = 10;

    @Override
    protected void run() {
        Deployment deployment = deployment(DisasterScheme.NAME);
        print(WorstSites.rank(deployment, radius, top), "No disaster would hit a stream.");
        if (!outputJson()) {
            Atlas.of(deployment.problem().network()).notice().ifPresent(notice -> print("Note: %s", notice));
        }
    }
}
