package org.backstop.core.verify;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.program.Program;
import org.backstop.core.program.Rule;
import org.backstop.core.traffic.Stream;

/** Checks the states that a network passes through while the installer moves it from one Program to another. */
public final class Transition {
    private final Failure failure;
    private final List<Stream> streams;
    private final Function<Stream, Redundancy> redundancies;
    private final List<Trace> before = new ArrayList<>();
    private final List<Trace> after = new ArrayList<>();
    private final List<Finding> findings = new ArrayList<>();

    private Transition(
            Network network,
            List<Stream> streams,
            Failure failure,
            Program from,
            Program to,
            Random random,
            boolean twice) {
        this.redundancies = Redundancy.among(streams, twice);
        this.failure = failure;
        this.streams = streams;
        Fabric first = Fabric.of(network, from).under(failure);
        Fabric last = Fabric.of(network, to).under(failure);
        streams.forEach(stream -> before.add(first.send(stream)));
        streams.forEach(stream -> after.add(last.send(stream)));
        Program changes = to.changesFrom(from);
        Fabric reached = first.with(Program.of(List.of(), changes.groups()));
        for (List<Rule> stage : changes.batchesOver(from)) {
            for (List<Rule> part : parts(stage, random)) {
                inspect(reached.with(Program.of(part, List.of())));
            }
            reached = reached.with(Program.of(stage, List.of()));
            inspect(reached);
        }
        Program stale = from.minus(to);
        Program left = stale;
        for (List<Rule> stage : stale.stages().descendingMap().values()) {
            for (List<Rule> part : parts(stage, random)) {
                inspect(last.with(left.minus(Program.of(part, List.of()))));
            }
            left = left.minus(Program.of(stage, List.of()));
            inspect(last.with(left));
        }
    }

    /**
     * Walks the streams after every stage, and in random states within each, since the rules of a stage arrive in no
     * order. A receiver that is served before and after must be served throughout, and nothing may ever be unsafe.
     *
     * @param failure what is down meanwhile
     */
    public static List<Finding> check(
            Network network, List<Stream> streams, Failure failure, Program from, Program to, long seed) {
        return check(network, streams, failure, from, to, seed, false);
    }

    /** The same for plans that may send every packet twice. */
    public static List<Finding> check(
            Network network,
            List<Stream> streams,
            Failure failure,
            Program from,
            Program to,
            long seed,
            boolean twice) {
        return new Transition(network, streams, failure, from, to, new Random(seed), twice).findings;
    }

    private static List<List<Rule>> parts(List<Rule> stage, Random random) {
        List<List<Rule>> parts = new ArrayList<>();
        for (int quarters = 1; quarters < 4 && stage.size() > 1; quarters++) {
            List<Rule> shuffled = new ArrayList<>(stage);
            Collections.shuffle(shuffled, random);
            parts.add(shuffled.subList(0, Math.max(1, stage.size() * quarters / 4)));
        }
        return parts;
    }

    private void inspect(Fabric fabric) {
        for (int s = 0; s < streams.size(); s++) {
            Stream stream = streams.get(s);
            Trace trace = fabric.send(stream);
            int due = redundancies.apply(stream).copies();
            // A stream that was edited may look unsafe under its old rules: a receiver that left is a stray there.
            if (before.get(s).isSafe(due)) {
                findings.addAll(Finding.unsafe(trace, stream, due, failure));
            }
            for (int r = 0; r < stream.receivers().size(); r++) {
                if (trace.copies(r) == 0
                        && before.get(s).copies(r) > 0
                        && after.get(s).copies(r) > 0) {
                    String text = stream.receivers().get(r) + " gets nothing between the two Programs";
                    findings.add(new Finding(Finding.Kind.LOSS, stream.name(), failure, () -> text));
                }
            }
        }
    }
}
