package org.backstop.workbench.command;

import org.backstop.core.geo.Atlas;
import org.backstop.core.geo.Disc;
import org.backstop.core.net.Failure;
import org.backstop.disaster.analysis.WhatIf;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The what-if for one disc. */
@Command(name = "disaster", description = "Show who a disaster would cut off, and who would recover where.")
final class DisasterCommand extends MapCommand {
    @Option(
            names = "--at",
            required = true,
            paramLabel = "PLACE",
            description = "The centre: a switch, LAT,LON or X,Y.")
    private String place;

    @Override
    public Integer call() {
        Atlas atlas = open();
        Failure failure = atlas.failure(Disc.of(atlas.locate(place), radius));
        WhatIf whatIf = new WhatIf(deploy(), failure);
        output.table("streams", "Streams that are hit", whatIf.streams());
        whatIf.summary().forEach(output::figure);
        return output.finish(true);
    }
}
