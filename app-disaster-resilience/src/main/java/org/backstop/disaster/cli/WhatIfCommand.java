package org.backstop.disaster.cli;

import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.Option;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.geo.Atlas;
import org.backstop.core.geo.Disc;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.disaster.DisasterScheme;
import org.backstop.disaster.analysis.WhatIf;

/** Shows what a disaster would do. */
@Service
@Command(
        scope = "onos",
        name = "backstop-disaster",
        description = "Shows who a disaster would cut off, and who would recover where")
public class WhatIfCommand extends BackstopCommand {
    @Option(name = "--radius", required = true, description = "The disaster's radius, in km or grid units")
    double radius;

    @Option(name = "--at", required = true, description = "Its centre: a switch, LAT,LON or, on a grid, X,Y")
    @Completion(PlaceCompleter.class)
    String place;

    @Override
    protected void run() {
        Deployment deployment = deployment(DisasterScheme.NAME);
        Atlas atlas = Atlas.of(deployment.problem().network());
        WhatIf whatIf = new WhatIf(deployment, atlas.failure(Disc.of(atlas.locate(place), radius)));
        if (outputJson()) {
            print("%s", whatIf.toJson());
        } else {
            atlas.notice().ifPresent(notice -> print("Note: %s", notice));
            print("%s", whatIf.toText());
        }
    }
}
