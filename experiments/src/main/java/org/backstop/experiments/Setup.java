package org.backstop.experiments;

import static java.util.stream.Collectors.toList;

import com.google.common.base.Splitter;
import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import java.util.List;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.settings.Settings;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.Stream;
import org.backstop.formats.read.NetworkFile;

/** What an experiment is given: the network, the traffic and the settings that its user chose. */
public interface Setup {

    boolean hasNetwork();

    NetworkFile file();

    default Network network() {
        return file().network();
    }

    long seed();

    /** The scheme of the experiment's name, with an offline planner if {@code --set} asks for one. */
    Scheme<?> scheme();

    /** The scheme's settings, with {@code --set} applied. */
    Settings settings();

    /** Whether the user gave {@code --traffic}, {@code --random} or {@code --all-pairs}. */
    boolean hasTraffic();

    /** The scheme's streams: from the traffic options, or else the file's own, or else a few random ones. */
    List<Stream> streams();

    /** Plans and compiles streams on the file's network. */
    default Deployment deploy(List<Stream> streams, Settings settings) {
        return Deployment.of(scheme(), new Problem(network(), streams, settings));
    }

    /** Whether the user gave that key with {@code --set}. */
    boolean isSet(String key);

    /** The value of one of the experiment's or the scheme's keys. */
    String text(String key);

    default int integer(String key, int least, int most) {
        Integer value = Ints.tryParse(text(key));
        if (value == null || value < least || value > most) {
            throw mistake(key, "a whole number from " + least + " to " + most);
        }
        return value;
    }

    /** A number that is not negative. */
    default double number(String key) {
        return number(key, 0, Double.MAX_VALUE);
    }

    default double number(String key, double least, double most) {
        return parse(key, text(key), least, most, "a number");
    }

    /** A list such as {@code 50,100,150}. */
    default List<Double> numbers(String key, double least, double most) {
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
    default BadInputException mistake(String key, String expected) {
        return new BadInputException("setting " + key + " must be " + expected + ", not " + Names.quote(text(key)));
    }

    /** A list of numbers that are not negative. */
    default List<Double> numbers(String key) {
        return numbers(key, 0, Double.MAX_VALUE);
    }

    /** Tells the user, on standard error, what is being done. */
    void progress(String message);
}
