package org.backstop.workbench.evaluate;

import static com.google.common.base.Preconditions.checkNotNull;
import static java.util.stream.Collectors.toList;

import com.google.common.base.Splitter;
import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.settings.Settings;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.Stream;
import org.backstop.workbench.command.Inputs;
import org.backstop.workbench.command.Schemes;
import org.backstop.workbench.read.NetworkFile;

/** What the command line gives an experiment. */
public final class Setup {
    private final String name;
    private final Inputs inputs;
    private final Map<String, String> parameters;
    private final Optional<Scheme<?>> scheme;
    private final Consumer<String> progress;

    /** Checks that every {@code --set} key is the experiment's or its scheme's. */
    public Setup(Experiment experiment, Inputs inputs, Consumer<String> progress) {
        this.name = experiment.name();
        this.inputs = inputs;
        this.progress = progress;
        this.scheme = Schemes.find(name);
        Map<String, String> known = new LinkedHashMap<>();
        scheme.ifPresent(found -> known.putAll(Inputs.defaults(found)));
        known.putAll(experiment.parameters());
        this.parameters = inputs.values(known);
    }

    public boolean hasNetwork() {
        return inputs.hasFile();
    }

    public NetworkFile file() {
        return inputs.file();
    }

    public Network network() {
        return file().network();
    }

    public long seed() {
        return inputs.seed();
    }

    /** The scheme of the experiment's name, with an offline planner if {@code --set} asks for one. */
    public Scheme<?> scheme() {
        return inputs.planner(scheme.orElseThrow(() -> new IllegalStateException(name + " is no scheme")));
    }

    /** The scheme's settings, with {@code --set} applied. */
    public Settings settings() {
        return inputs.settings(scheme.orElseThrow());
    }

    /** Whether the user gave {@code --traffic}, {@code --random} or {@code --all-pairs}. */
    public boolean hasTraffic() {
        return inputs.hasTraffic();
    }

    /** The scheme's streams: from the traffic options, or else the file's own, or else a few random ones. */
    public List<Stream> streams() {
        return inputs.streams(scheme.orElseThrow(), progress);
    }

    /** Plans and compiles streams on the file's network. */
    public Deployment deploy(List<Stream> streams, Settings settings) {
        return Deployment.of(scheme(), new Problem(network(), streams, settings));
    }

    /** Whether the user gave that key with {@code --set}. */
    public boolean isSet(String key) {
        return inputs.isSet(key);
    }

    /** The value of one of the experiment's or the scheme's keys. */
    public String text(String key) {
        return checkNotNull(parameters.get(key), "%s is not among the parameters", key);
    }

    public int integer(String key, int least, int most) {
        Integer value = Ints.tryParse(text(key));
        if (value == null || value < least || value > most) {
            throw mistake(key, "a whole number from " + least + " to " + most);
        }
        return value;
    }

    /** A number that is not negative. */
    public double number(String key) {
        return number(key, 0, Double.MAX_VALUE);
    }

    public double number(String key, double least, double most) {
        return parse(key, text(key), least, most, "a number");
    }

    /** A list such as {@code 50,100,150}. */
    public List<Double> numbers(String key, double least, double most) {
        return Splitter.on(',').trimResults().splitToList(text(key)).stream()
                .map(part -> parse(key, part, least, most, "numbers, separated by commas,"))
                .collect(toList());
    }

    private double parse(String key, String text, double least, double most, String what) {
        Double value = Doubles.tryParse(text);
        if (value == null || !(value >= least && value <= most)) {
            throw mistake(
                    key, what + (most < Double.MAX_VALUE ? " from " + least + " to " + most : " of at least " + least));
        }
        return value;
    }

    /** The error for a value that is not what it must be. */
    public BadInputException mistake(String key, String expected) {
        return new BadInputException("setting " + key + " must be " + expected + ", not " + Names.quote(text(key)));
    }

    /** A list of numbers that are not negative. */
    public List<Double> numbers(String key) {
        return numbers(key, 0, Double.MAX_VALUE);
    }

    /** Tells the user, on standard error, what is being done. */
    public void progress(String message) {
        progress.accept(message);
    }
}
