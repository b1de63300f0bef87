package org.backstop.core.scheme;

import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.backstop.core.program.Part;
import org.backstop.core.program.Program;
import org.backstop.core.program.Rule;
import org.backstop.core.program.Tally;
import org.backstop.core.traffic.Stream;

/**
 * Whether a Program's parts keep out of each other's way, as read from the rules themselves. They do if every rule of
 * the streams' parts has a {@linkplain TagUse guard}, and a part that uses a mark holds all of those rules that the
 * mark guards. A stream's packets then meet only the shared parts and its own, whatever other parts come or go.
 * Immutable.
 */
final class Separation {
    /** The parts that the predecessor did not have, and those that only it had. */
    final List<Part> added = new ArrayList<>();

    final List<Part> dropped = new ArrayList<>();

    private final Program program;
    private final boolean countingTags;
    private final Map<Part, TagUse> uses;
    /** For each mark, the digest on which all parts that use it agree. */
    private final Tally<Long, Long> digests;

    private final boolean holds;

    /** The predecessor may be null. */
    Separation(Program program, Function<Part, List<Stream>> streams, Separation previous) {
        this.program = program;
        this.countingTags = program.parts().stream().anyMatch(Part::hasCountingTags);
        this.uses = Maps.newHashMapWithExpectedSize(program.parts().size());
        Map<Part, TagUse> known = previous != null && previous.countingTags == countingTags ? previous.uses : Map.of();
        for (Part part : program.parts()) {
            TagUse use = known.get(part);
            if (use == null) {
                use = new TagUse(part.rules(), part.groups(), streams.apply(part), countingTags);
                added.add(part);
            }
            uses.put(part, use);
        }
        if (previous != null) {
            previous.program.parts().stream()
                    .filter(part -> !uses.containsKey(part))
                    .forEach(dropped::add);
        }
        boolean inherits = !known.isEmpty() && previous.holds;
        this.digests = inherits ? new Tally<>(previous.digests) : new Tally<>();
        if (inherits) {
            dropped.forEach(part -> Arrays.stream(known.get(part).marks).forEach(digests::release));
        }
        this.holds =
                !uses.isEmpty() && (inherits ? added : program.parts()).stream().allMatch(this::enter);
    }

    /** Every stream meets the shared parts anyway, so their rules count towards no digest. */
    private boolean enter(Part part) {
        TagUse use = uses.get(part);
        boolean shared = part.streams().isEmpty();
        for (int i = 0; i < use.marks.length; i++) {
            long digest = shared ? 0 : use.digests[i];
            Long agreed = digests.retain(use.marks[i], digest);
            if (agreed != null && agreed != digest) {
                return false;
            }
        }
        return shared || !use.matchesAny;
    }

    boolean holds() {
        return holds;
    }

    /** Whether a patch for the streams of some parts changes nothing for other streams, and needs no rule of theirs. */
    boolean confines(Program patch, Collection<Part> own) {
        List<Rule> rules = patch.rules();
        TagUse use = new TagUse(rules, patch.groups(), List.of(), countingTags);
        Set<Long> foreign = new HashSet<>();
        for (int i = 0; i < use.marks.length; i++) {
            long mark = use.marks[i];
            long holders = own.stream().filter(part -> uses.get(part).has(mark)).count();
            if (digests.holders(mark) > holders) {
                if (holders == 0 && digests.get(mark) != use.digests[i]) {
                    return false;
                }
                foreign.add(mark);
            }
        }
        return !use.matchesAny
                && rules.stream()
                        .allMatch(rule -> use.guardOf(rule).stream().noneMatch(foreign::contains)
                                || program.ruleInPlaceOf(rule)
                                        .filter(rule::sameActions)
                                        .isPresent());
    }
}
