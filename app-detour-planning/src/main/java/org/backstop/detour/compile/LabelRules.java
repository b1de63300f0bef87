package org.backstop.detour.compile;

import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Maps;
import com.google.common.collect.Multiset;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.backstop.core.net.Arc;
import org.backstop.core.program.Layout;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.program.Rule;
import org.onlab.packet.Ethernet;
import org.onlab.packet.MacAddress;
import org.onlab.packet.MplsLabel;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;

/**
 * The rules for one tag's labelled packets. A demand's detours mostly run together, so for each switch and ingress port
 * the commonest action gets one rule for all labels, and only the others name theirs.
 */
final class LabelRules {
    private final Map<ConnectPoint, Map<MplsLabel, TrafficTreatment>> actions = new LinkedHashMap<>();

    /** What to do with a packet that comes in over the arc with that label. */
    void put(Arc arrival, MplsLabel label, TrafficTreatment action) {
        actions.computeIfAbsent(arrival.to(), port -> new LinkedHashMap<>()).put(label, action);
    }

    void write(ProgramBuilder program, MacAddress tag) {
        Layout layout = program.layout();
        actions.forEach((port, byLabel) -> {
            Multiset<TrafficTreatment> counts = LinkedHashMultiset.create(byLabel.values());
            TrafficTreatment usual = Collections.max(counts.elementSet(), Comparator.comparingInt(counts::count));
            BiConsumer<MplsLabel, TrafficTreatment> rule = (label, action) -> {
                TrafficSelector.Builder match = DefaultTrafficSelector.builder()
                        .matchInPort(port.port())
                        .matchEthDst(tag)
                        .matchEthType(Ethernet.MPLS_UNICAST);
                if (label != null) {
                    match.matchMplsLabel(label);
                }
                int priority = layout.priority(label == null ? Stage.GENERAL : Stage.SPECIFIC);
                program.rule(Rule.PATH, port.deviceId(), layout.table(Stage.FORWARD), priority, match.build(), action);
            };
            rule.accept(null, usual);
            Maps.filterValues(byLabel, action -> !action.equals(usual)).forEach(rule);
        });
    }
}
