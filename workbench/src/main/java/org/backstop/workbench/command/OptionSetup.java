package org.backstop.workbench.command;

import static com.google.common.base.Preconditions.checkNotNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.settings.Settings;
import org.backstop.core.traffic.Stream;
import org.backstop.experiments.Experiment;
import org.backstop.experiments.Setup;
import org.backstop.formats.read.NetworkFile;

/** An experiment's setup, from the options of the command line. */
final class OptionSetup implements Setup {
    private final String name;
    private final Inputs inputs;
    private final Map<String, String> parameters;
    private final Optional<Scheme<?>> scheme;
    private final Consumer<String> progress;

    /** Checks that every {@code --set} key is the experiment's or its scheme's. */
    OptionSetup(Experiment experiment, Inputs inputs, Consumer<String> progress) {
        this.name = experiment.name();
        this.inputs = inputs;
        this.progress = progress;
        this.scheme = Schemes.find(name);
        Map<String, String> known = new LinkedHashMap<>();
        scheme.ifPresent(found -> known.putAll(Inputs.defaults(found)));
        known.putAll(experiment.parameters());
        this.parameters = inputs.values(known);
    }

    @Override
    public boolean hasNetwork() {
        return inputs.hasFile();
    }

    @Override
    public NetworkFile file() {
        return inputs.file();
    }

    @Override
    public long seed() {
        return inputs.seed();
    }

    @Override
    public Scheme<?> scheme() {
        return inputs.planner(scheme.orElseThrow(() -> new IllegalStateException(name + " is no scheme")));
    }

    @Override
    public Settings settings() {
        return inputs.settings(scheme.orElseThrow());
    }

    @Override
    public boolean hasTraffic() {
        return inputs.hasTraffic();
    }

    @Override
    public List<Stream> streams() {
        return inputs.streams(scheme.orElseThrow(), progress);
    }

    @Override
    public boolean isSet(String key) {
        return inputs.isSet(key);
    }

    @Override
    public String text(String key) {
        return checkNotNull(parameters.get(key), "%s is not among the parameters", key);
    }

    @Override
    public void progress(String message) {
        progress.accept(message);
    }
}
