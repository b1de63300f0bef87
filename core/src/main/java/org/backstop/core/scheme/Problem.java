package org.backstop.core.scheme;

import static com.google.common.base.Preconditions.checkNotNull;

import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import java.util.List;
import java.util.function.Supplier;
import org.backstop.core.edge.SharedTags;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Risks;
import org.backstop.core.settings.Settings;
import org.backstop.core.traffic.Stream;

/** What a scheme plans for. */
public final class Problem {
    private final Network network;
    private final List<Stream> streams;
    private final Settings settings;
    private final Risks risks;
    private final Network actual;
    private final Reservations reservations;
    private final Supplier<SharedTags> sharedTags = Suppliers.memoize(() -> new SharedTags(streams()));

    public Problem(Network network, List<Stream> streams, Settings settings) {
        this(network, streams, settings, Risks.NONE);
    }

    /** The risks may be those of another snapshot. */
    public Problem(Network network, List<Stream> streams, Settings settings, Risks risks) {
        this(network, streams, settings, risks, Reservations.NONE);
    }

    private Problem(Network actual, List<Stream> streams, Settings settings, Risks risks, Reservations reservations) {
        this.actual = checkNotNull(actual);
        this.reservations = reservations;
        this.network = reservations.applyTo(actual);
        this.risks = risks.in(network);
        this.streams = ImmutableList.copyOf(streams);
        this.settings = checkNotNull(settings);
    }

    /** The links that may be used. {@link Network#whole()} also has those that are down, lossy or held down. */
    public Network network() {
        return network;
    }

    /** The same with the links' own metrics and capacities, which the {@link #reservations()} may have changed. */
    public Network actualNetwork() {
        return actual;
    }

    public Reservations reservations() {
        return reservations;
    }

    /** The same problem with other reservations. */
    public Problem with(Reservations other) {
        return other.equals(reservations) ? this : new Problem(actual, streams, settings, risks, other);
    }

    /** The same problem for other streams. */
    public Problem with(List<Stream> others) {
        return new Problem(actual, others, settings, risks, reservations);
    }

    /** In the order of their declaration. */
    public List<Stream> streams() {
        return streams;
    }

    public Settings settings() {
        return settings;
    }

    /** What fails together, as far as it is still in {@link #network()}. */
    public Risks risks() {
        return risks;
    }

    /** What the verifier tries: every cable, every switch, and every risk that is neither. */
    public List<Failure> failures() {
        return ImmutableSet.copyOf(Iterables.concat(Failure.singles(network), risks.all()))
                .asList();
    }

    /** Which of the streams may travel under one tag. */
    public SharedTags sharedTags() {
        return sharedTags.get();
    }

    /** The same problem on what survives a failure. */
    public Problem without(Failure failure) {
        return new Problem(actual.without(failure), streams, settings, risks, reservations);
    }
}
