package org.backstop.membership.follow;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.backstop.core.net.Network;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.Resolution;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;
import org.onosproject.net.ConnectPoint;

/** One route or intent with the streams that protect it, or the reason why it is left alone. */
public final class Followed {
    private final String what;
    private final List<StreamSpec> streams;
    private final String leftAlone;

    private Followed(String what, List<StreamSpec> streams, String leftAlone) {
        this.what = what;
        this.streams = streams;
        this.leftAlone = leftAlone;
    }

    /** The translation gives its reason by throwing {@link BadInputException}. */
    static Followed of(String what, Supplier<List<StreamSpec>> translation) {
        try {
            return new Followed(what, translation.get(), null);
        } catch (BadInputException e) {
            return new Followed(what, List.of(), e.getMessage());
        }
    }

    /** Binds streams as core will, so that one which would only wait is left alone instead, with core's reason. */
    static List<Stream> bind(List<StreamSpec> specs, Network network) {
        Resolution resolution = Resolution.of(Traffic.of(specs), network);
        return resolution.streams().isEmpty() ? resolution.orThrow() : resolution.streams();
    }

    /** Without the port's name, which core would not read. */
    static String nameOf(ConnectPoint port) {
        return port.elementId() + "/" + port.port().toStringWithoutName();
    }

    public String what() {
        return what;
    }

    public List<StreamSpec> streams() {
        return streams;
    }

    public Optional<String> leftAlone() {
        return Optional.ofNullable(leftAlone);
    }
}
