package org.backstop.core.scheme;

import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.backstop.core.program.Part;
import org.backstop.core.program.Program;
import org.backstop.core.traffic.Stream;
import org.backstop.core.verify.Report;
import org.backstop.core.verify.Verifier;

/**
 * A deployment's report on every single failure, with what it takes to reach its successor's by verifying only the
 * streams whose parts differ.
 *
 * <p>That is sound while the parts cannot touch each other's packets, which is checked in the rules themselves: each
 * stream's part has tags of its own and matches no others, and the shared parts name none. Streams that enter by one
 * port for one destination may take each other's packets at the ingress, and so are verified together.
 */
final class Verdict {
    /** Beyond this share of the streams, verifying them as they were and as they are costs more than a full run. */
    private static final int MOST_CHANGED = 3;

    final Report report;

    private final Deployment deployment;
    private final Map<String, Part> byStream = new HashMap<>();
    private final List<Part> shared = new ArrayList<>();
    private final Map<Part, TagUse> tags = new HashMap<>();
    private final boolean apart;

    /** The previous verdict is that of a deployment for the same network and layout, or null. */
    Verdict(Deployment deployment, Verdict previous) {
        this.deployment = deployment;
        List<TagUse> fresh = new ArrayList<>();
        boolean confined = !deployment.program().parts().isEmpty();
        for (Part part : deployment.program().parts()) {
            TagUse use = previous == null ? null : previous.tags.get(part);
            if (use == null) {
                use = new TagUse(part.rules(), part.groups());
                fresh.add(use);
            }
            tags.put(part, use);
            part.stream().ifPresentOrElse(name -> byStream.put(name, part), () -> shared.add(part));
            confined &= part.stream().isPresent() ? !use.matchesAny : use.isEmpty();
        }
        boolean few = previous != null && previous.apart && fresh.size() * MOST_CHANGED <= tags.size();
        this.apart = confined && (few ? fresh.stream().allMatch(this::isApart) : TagUse.areApart(tags.values()));
        Report quick = apart && few && hasSharedPartsOf(previous) ? byChanges(previous) : null;
        this.report = quick != null
                ? quick
                : deployment.verifier().verify(deployment.problem().failures());
    }

    @SuppressWarnings("ReferenceEquality") // every use but this very one
    private boolean isApart(TagUse use) {
        return tags.values().stream().noneMatch(other -> other != use && use.overlaps(other));
    }

    private boolean hasSharedPartsOf(Verdict previous) {
        Program own = deployment.program().only(Iterables.filter(shared, part -> !previous.tags.containsKey(part)));
        Program theirs =
                previous.deployment.program().only(Iterables.filter(previous.shared, part -> !tags.containsKey(part)));
        return own.changesFrom(theirs).isEmpty() && theirs.changesFrom(own).isEmpty();
    }

    private static List<Object> entrance(Stream stream) {
        return List.of(stream.source().location(), stream.destinationMac());
    }

    /** Null if it takes a full run after all. */
    private Report byChanges(Verdict previous) {
        Set<List<Object>> entrances = new HashSet<>();
        addChanged(previous, entrances);
        previous.addChanged(this, entrances);
        List<Stream> was = previous.streamsAt(entrances);
        List<Stream> is = streamsAt(entrances);
        // Twins count on each other.
        if (Iterables.any(Iterables.concat(was, is), stream -> stream.twin().isPresent())) {
            return null;
        }
        if (is.size() * MOST_CHANGED > deployment.problem().streams().size() || hasDefects(previous.report)) {
            return null;
        }
        Report before = previous.verify(was);
        Report after = verify(is);
        Set<String> names = ImmutableSet.copyOf(Iterables.transform(Iterables.concat(was, is), Stream::name));
        return before == null || after == null || hasDefects(after)
                ? null
                : previous.report.replacing(names, before, after);
    }

    /** A defect of a rule belongs to no stream. */
    private static boolean hasDefects(Report report) {
        return report.findings(true).stream()
                .anyMatch(finding -> finding.stream().isEmpty());
    }

    private void addChanged(Verdict other, Set<List<Object>> entrances) {
        for (Stream stream : deployment.problem().streams()) {
            Part part = byStream.get(stream.name());
            if (part == null || !other.tags.containsKey(part)) {
                entrances.add(entrance(stream));
            }
        }
    }

    private List<Stream> streamsAt(Set<List<Object>> entrances) {
        return deployment.problem().streams().stream()
                .filter(stream -> entrances.contains(entrance(stream)))
                .collect(toList());
    }

    /** Null if a reaction for these streams reaches beyond their own tags. */
    private Report verify(List<Stream> streams) {
        List<Part> own = streams.stream()
                .map(stream -> byStream.get(stream.name()))
                .filter(Objects::nonNull)
                .collect(toList());
        Set<String> names = streams.stream().map(Stream::name).collect(toSet());
        Queue<Program> patches = new ConcurrentLinkedQueue<>();
        Verifier verifier = deployment.verifier(
                streams,
                streams.isEmpty() ? Program.EMPTY : deployment.program().only(Iterables.concat(shared, own)),
                failure -> {
                    Program patch = deployment.react(failure, stream -> names.contains(stream.name()));
                    patches.add(patch);
                    return patch;
                });
        Report result = verifier.verify(
                streams.isEmpty() ? List.of() : deployment.problem().failures());
        TagUse patched = new TagUse(
                patches.stream().flatMap(patch -> patch.rules().stream()).collect(toList()),
                patches.stream().flatMap(patch -> patch.groups().stream()).collect(toList()));
        boolean confined = !patched.matchesAny
                && byStream.entrySet().stream()
                        .allMatch(
                                part -> names.contains(part.getKey()) || !patched.overlaps(tags.get(part.getValue())));
        return confined ? result : null;
    }
}
