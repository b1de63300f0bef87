package org.backstop.workbench.command;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.backstop.core.geo.Atlas;
import org.backstop.core.geo.Disc;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.text.BadInputException;
import org.backstop.disaster.DisasterScheme;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that tries discs of some radius on the disaster scheme's rules for a network file. */
abstract class MapCommand implements Callable<Integer> {
    @Mixin
    Output output;

    @Option(names = "--radius", required = true, paramLabel = "R", description = "In km or grid units.")
    double radius;

    @Mixin
    private Inputs inputs;

    @Parameters(index = "0", paramLabel = "FILE", description = "The network.")
    private Path file;

    @Option(names = "--area", paramLabel = "SIDE", description = "First stretch the map to a square of this side.")
    private Double area;

    /** Reads the network. */
    Atlas open() {
        Disc.checkRadius(radius);
        Network network = inputs.open(file).network();
        Atlas atlas;
        try {
            atlas = Atlas.of(network);
        } catch (BadInputException e) {
            throw e.at(file.toString());
        }
        atlas.notice().ifPresent(output::note);
        if (area == null) {
            return atlas;
        }
        inputs.replace(atlas.stretchedTo(area));
        return Atlas.of(inputs.file().network());
    }

    Deployment deploy() {
        return inputs.deploy(Schemes.named(DisasterScheme.NAME), output::note);
    }
}
