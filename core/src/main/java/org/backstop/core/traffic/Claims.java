package org.backstop.core.traffic;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.text.BadInputException;
import org.onosproject.net.ConnectPoint;

/** Settles which stream gets a packet that several match: the narrower one, if there plainly is one. */
final class Claims {
    /** By the source's port and a destination, both the Ethernet and the IP one. */
    private final Map<List<Object>, List<Stream>> byEntry = new HashMap<>();

    private static List<List<Object>> entries(Stream stream) {
        ConnectPoint port = stream.source().location();
        Classifier own = stream.classifier();
        return own.destinationMac().isPresent()
                ? List.of(List.of(port, stream.destinationMac()))
                : List.of(
                        List.of(port, stream.destinationMac()),
                        List.of(port, own.destination().orElseThrow()));
    }

    private Set<Stream> rivals(Stream stream) {
        Set<Stream> rivals = new LinkedHashSet<>();
        entries(stream).forEach(entry -> rivals.addAll(byEntry.getOrDefault(entry, List.of())));
        rivals.remove(stream);
        return rivals;
    }

    boolean hasRivals(Stream stream) {
        return entries(stream).stream().anyMatch(entry -> byEntry.get(entry).size() > 1);
    }

    /** With the Ethernet destination, whether or not a switch has to look at it. */
    private static Classifier claim(Stream stream) {
        return stream.classifier().with(Classifier.Field.DESTINATION_MAC, stream.destinationMac());
    }

    private static boolean isNarrower(Stream stream, Stream than) {
        return claim(than).contains(claim(stream))
                && stream.classifier().specificity() > than.classifier().specificity();
    }

    /** Throws {@link BadInputException} if the stream cannot stand beside those that were added. */
    void check(Stream stream) {
        for (Stream rival : rivals(stream)) {
            if (rival.classifier().overlaps(stream.classifier())
                    && !isNarrower(stream, rival)
                    && !isNarrower(rival, stream)) {
                boolean same =
                        claim(rival).contains(claim(stream)) && claim(stream).contains(claim(rival));
                throw new BadInputException(
                        same
                                ? "it matches the same packets as " + rival + "; remove one of them"
                                : "some packets match both it and " + rival
                                        + "; make one of them narrower in every key");
            }
        }
    }

    /** An added stream of another origin to which this one must give way, even if this one is the narrower. */
    Optional<Stream> overriding(Stream stream) {
        return rivals(stream).stream()
                .filter(rival -> !rival.spec().origin().equals(stream.spec().origin())
                        && rival.classifier().overlaps(stream.classifier())
                        && !isNarrower(rival, stream))
                .findFirst();
    }

    void add(Stream stream) {
        entries(stream).forEach(entry -> byEntry.computeIfAbsent(entry, same -> new ArrayList<>(1))
                .add(stream));
    }

    /** Once all are added, tells a stream what the others leave to it. False if that is nothing. */
    boolean settle(Stream stream) {
        List<Classifier> narrower = new ArrayList<>(0);
        Classifier own = stream.classifier();
        for (Stream rival : rivals(stream)) {
            Classifier theirs = rival.classifier();
            if (theirs.specificity() > own.specificity()) {
                narrower.add(theirs);
            }
            if (theirs.specificity() >= own.specificity()
                    && !rival.hasReceiversOf(stream)
                    && theirs.fragments().stream()
                            .anyMatch(fragment -> fragment.overlaps(own)
                                    || own.fragments().stream().anyMatch(fragment::overlaps))) {
                stream.loseFragmentsTo(rival);
            }
        }
        Optional<Classifier> sample = Samples.of(stream, narrower);
        sample.ifPresent(stream::setSample);
        return sample.isPresent();
    }
}
