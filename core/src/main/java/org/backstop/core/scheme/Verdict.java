package org.backstop.core.scheme;

import static java.util.stream.Collectors.toList;

import com.google.common.base.Supplier;
import com.google.common.base.Suppliers;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.program.Part;
import org.backstop.core.program.Program;
import org.backstop.core.traffic.Stream;
import org.backstop.core.verify.Report;
import org.backstop.core.verify.Verifier;

/**
 * A deployment's report on every single failure, with what it takes to reach its successor's by verifying only the
 * streams whose parts differ.
 *
 * <p>That is sound while the parts cannot touch each other's packets, which {@link Separation} checks. Streams that
 * enter by one port for one destination may take each other's packets at the ingress, and so are verified together.
 */
final class Verdict {
    /** Beyond this share of the streams, verifying them as they were and as they are costs more than a full run. */
    private static final int MOST_CHANGED = 3;

    final Report report;

    private final Deployment deployment;
    private final List<Stream> streams;
    /** For each stream, a hash of where it enters and for whom, and its part or null. */
    private final long[] entrances;

    private final Part[] parts;
    private final Separation separation;
    private final List<Failure> failures;
    /** The switches with the shared parts alone. It is made for the first edit, and handed on while those stay. */
    private final Supplier<Fabric> shared;

    private final boolean hasDefects;

    /** The previous verdict is that of a deployment for the same network, risks and layout, or null. */
    Verdict(Deployment deployment, Verdict previous) {
        this.deployment = deployment;
        this.streams = deployment.problem().streams();
        this.entrances = streams.stream().mapToLong(Verdict::entrance).toArray();
        Map<String, Part> byStream = Maps.newHashMapWithExpectedSize(streams.size());
        deployment.program().parts().forEach(part -> part.streams().forEach(name -> byStream.put(name, part)));
        this.parts = streams.stream().map(stream -> byStream.get(stream.name())).toArray(Part[]::new);
        ListMultimap<Part, Stream> byPart = ArrayListMultimap.create(parts.length, 1);
        IntStream.range(0, parts.length).forEach(s -> byPart.put(parts[s], streams.get(s)));
        this.separation =
                new Separation(deployment.program(), byPart::get, previous == null ? null : previous.separation);
        this.failures = previous == null ? deployment.problem().failures() : previous.failures;
        boolean sameShared = previous != null && hasSameSharedParts();
        this.shared = sameShared
                ? previous.shared
                : model(
                        deployment.problem().network(),
                        sharedAmong(deployment.program().parts()),
                        deployment.support());
        Report quick = sameShared && separation.holds() && previous.separation.holds() && !previous.hasDefects
                ? byChanges(previous)
                : null;
        this.report = quick != null ? quick : deployment.verifier().verify(failures);
        this.hasDefects = quick == null && hasDefects(report);
    }

    private static long entrance(Stream stream) {
        Endpoint source = stream.source();
        return (stream.destinationMac().toLong() * 1_000_003
                                + source.attachment().index())
                        * 65_599
                + source.port().toLong();
    }

    private static Supplier<Program> sharedAmong(Collection<Part> some) {
        List<Part> shared =
                some.stream().filter(part -> part.streams().isEmpty()).collect(toList());
        return () -> Program.of(
                Iterables.concat(Lists.transform(shared, Part::rules)),
                Iterables.concat(Lists.transform(shared, Part::groups)));
    }

    private static Supplier<Fabric> model(Network network, Supplier<Program> shared, Program support) {
        return Suppliers.memoize(() -> Fabric.of(network, shared.get().with(support)));
    }

    private boolean hasSameSharedParts() {
        Program now = sharedAmong(separation.added).get();
        Program before = sharedAmong(separation.dropped).get();
        return now.changesFrom(before).isEmpty() && before.changesFrom(now).isEmpty();
    }

    /** Null if it takes a full run after all. */
    private Report byChanges(Verdict previous) {
        Set<Part> changed = Sets.newHashSet(Iterables.concat(separation.added, separation.dropped));
        Set<Long> touched = new HashSet<>();
        List<Stream> was;
        List<Stream> is;
        int known;
        do {
            known = changed.size() + touched.size();
            was = previous.affected(changed, touched);
            is = affected(changed, touched);
        } while (changed.size() + touched.size() > known);
        // Twins count on each other.
        if (is.size() * MOST_CHANGED > streams.size()
                || Iterables.any(
                        Iterables.concat(was, is), stream -> stream.twin().isPresent())) {
            return null;
        }
        Report before = previous.verify(was, changed);
        Report after = before == null ? null : verify(is, changed);
        Set<String> names = ImmutableSet.copyOf(Iterables.transform(Iterables.concat(was, is), Stream::name));
        return after == null || hasDefects(after) ? null : previous.report.replacing(names, before, after);
    }

    /**
     * The streams of some parts, at some entrances, or without a part. Their parts and entrances are added to those.
     */
    private List<Stream> affected(Set<Part> someParts, Set<Long> someEntrances) {
        List<Stream> found = new ArrayList<>();
        for (int s = 0; s < parts.length; s++) {
            if (parts[s] == null || someParts.contains(parts[s]) || someEntrances.contains(entrances[s])) {
                found.add(streams.get(s));
                someEntrances.add(entrances[s]);
                Optional.ofNullable(parts[s]).ifPresent(someParts::add);
            }
        }
        return found;
    }

    /** A defect of a rule belongs to no stream. */
    private static boolean hasDefects(Report report) {
        return report.findings(true).stream()
                .anyMatch(finding -> finding.stream().isEmpty());
    }

    /** Null if a reaction for these streams reaches beyond them. */
    private Report verify(List<Stream> some, Set<Part> theirParts) {
        List<Part> own =
                Arrays.stream(parts).filter(theirParts::contains).distinct().collect(toList());
        Function<Failure, Program> reaction = deployment.reactionFor(some);
        AtomicBoolean confined = new AtomicBoolean(true);
        Verifier verifier = new Verifier(
                deployment.problem().network(),
                some,
                shared.get().with(deployment.program().only(own)),
                failure -> {
                    Program patch = reaction.apply(failure);
                    if (!patch.isEmpty() && !separation.confines(patch, own)) {
                        confined.set(false);
                    }
                    return patch;
                },
                deployment.plan().sendsTwice());
        Report result = verifier.verify(some.isEmpty() ? List.of() : failures);
        return confined.get() ? result : null;
    }
}
