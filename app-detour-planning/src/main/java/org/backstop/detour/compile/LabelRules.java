package org.backstop.detour.compile;

import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Maps;
import com.google.common.collect.Multiset;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.backstop.core.edge.Label;
import org.backstop.core.edge.Selector;
import org.backstop.core.edge.Tag;
import org.backstop.core.edge.Transport;
import org.backstop.core.edge.Treatment;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Rule;

/**
 * The rules for one tag's labelled packets. A demand's detours mostly run together, so for each switch and ingress port
 * the commonest action gets one rule for all labels, and only the others name theirs.
 */
final class LabelRules {
    private final Map<Arc, Map<Label, Treatment>> usual = new LinkedHashMap<>();
    private final Map<Arc, Map<Label, Treatment>> tracked = new HashMap<>();

    /** What to do with a packet that comes in over the arc with that label. */
    void put(Arc arrival, Label label, Treatment action) {
        usual.computeIfAbsent(arrival, same -> new LinkedHashMap<>()).put(label, action);
    }

    /** What to do instead if the packet is tracked. */
    void putTracked(Arc arrival, Label label, Treatment action) {
        tracked.computeIfAbsent(arrival, same -> new LinkedHashMap<>()).put(label, action);
    }

    /** The function completes each match. */
    void write(Transport transport, Tag tags, UnaryOperator<Selector> finish) {
        usual.forEach((arrival, byLabel) -> {
            Multiset<Treatment> counts = LinkedHashMultiset.create(byLabel.values());
            Treatment commonest = Collections.max(counts.elementSet(), Comparator.comparingInt(counts::count));
            Function<Tag, Selector> arriving = some -> transport.match(some).from(arrival.dstPort());
            Switch at = arrival.dst();
            transport.rule(
                    Rule.PATH,
                    at,
                    Stage.FORWARD,
                    Stage.GENERAL,
                    finish.apply(arriving.apply(tags).labelled()),
                    commonest);
            Maps.filterValues(byLabel, action -> !action.equals(commonest))
                    .forEach((label, action) -> transport.rule(
                            Rule.PATH,
                            at,
                            Stage.FORWARD,
                            Stage.SPECIFIC,
                            finish.apply(arriving.apply(tags).label(label)),
                            action));
            Map<Label, Treatment> marking = tracked.getOrDefault(arrival, Map.of());
            boolean alike = marking.size() == byLabel.size()
                    && Set.copyOf(marking.values()).size() == 1;
            marking.forEach((label, action) -> {
                Selector match = arriving.apply(tags.withFlag(true));
                transport.rule(
                        Rule.PATH,
                        at,
                        Stage.FORWARD,
                        Stage.TRACKED,
                        (alike ? match.labelled() : match.label(label)).tracked(),
                        action);
            });
        });
    }
}
