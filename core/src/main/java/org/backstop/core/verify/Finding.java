package org.backstop.core.verify;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.backstop.core.fabric.Egress;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Switch;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.Stream;

/** Something that went wrong with one stream under one failure. */
public final class Finding {
    /** What went wrong. */
    public enum Kind {
        /** A receiver that a path still leads to gets nothing, even after the controller's reaction. */
        LOSS,
        /** The same, but only until the controller has reacted. */
        LOSS_UNTIL_REACTION,
        /** A receiver gets more copies than are due: a second, or a third where the plan sends two. */
        DUPLICATE,
        /** A host that is no receiver gets a copy. */
        STRAY,
        /** A receiver gets a copy with a tag left on. */
        TAGGED,
        LOOP,
        /** A rule or group that a switch would refuse, or not run as it is written. */
        DEFECT;

        public boolean isLoss() {
            return this == LOSS || this == LOSS_UNTIL_REACTION;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', ' ');
        }
    }

    private final Kind kind;
    private final String stream;
    private final Failure failure;
    private final Supplier<String> detail;
    private final BitSet receivers;

    Finding(Kind kind, String stream, Failure failure, Supplier<String> detail) {
        this(kind, stream, failure, new BitSet(0), detail);
    }

    Finding(Kind kind, String stream, Failure failure, BitSet receivers, Supplier<String> detail) {
        this.receivers = receivers;
        this.kind = kind;
        this.stream = stream;
        this.failure = failure;
        this.detail = detail;
    }

    /** What a trace shows that must never happen. */
    static List<Finding> unsafe(Trace trace, Stream stream, int due, Failure failure) {
        List<Finding> found = new ArrayList<>();
        BiConsumer<Kind, String> add = (kind, text) -> found.add(new Finding(kind, stream.name(), failure, () -> text));
        trace.loop().ifPresent(at -> add.accept(Kind.LOOP, "a copy circles through " + at));
        trace.strays().stream().limit(1).forEach(port -> add.accept(Kind.STRAY, "a copy leaves at " + port));
        trace.tagged().stream().limit(1).forEach(text -> add.accept(Kind.TAGGED, text));
        trace.drops().stream()
                .filter(drop -> drop.getValue().isDefect())
                .limit(1)
                .forEach(drop -> add.accept(Kind.DEFECT, describe(drop)));
        IntStream.range(0, stream.receivers().size())
                .filter(r -> trace.copies(r) > due)
                .limit(1)
                .forEach(r ->
                        add.accept(Kind.DUPLICATE, stream.receivers().get(r) + " gets " + trace.copies(r) + " copies"));
        return found;
    }

    static String describe(Map.Entry<Switch, Egress.Drop> drop) {
        return "at " + drop.getKey() + " " + drop.getValue();
    }

    public Kind kind() {
        return kind;
    }

    /** The stream's name; empty for a defect that concerns no stream in particular. */
    public String stream() {
        return stream;
    }

    public Failure failure() {
        return failure;
    }

    /** For a loss, the places among the stream's receivers of all that get nothing. */
    public IntStream receivers() {
        return receivers.stream();
    }

    /** Who is hit, and where the packet ends. */
    public String detail() {
        return detail.get();
    }

    @Override
    public String toString() {
        return kind + (stream.isEmpty() ? "" : " in " + Names.quote(stream)) + " under " + failure + ": " + detail();
    }
}
