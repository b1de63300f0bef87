package org.backstop.formats.export;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.backstop.core.program.Program;
import org.backstop.core.program.Rule;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.IndexTableId;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.flow.criteria.Criterion;
import org.onosproject.net.flow.instructions.Instructions;
import org.onosproject.net.group.GroupBucket;
import org.onosproject.net.group.GroupDescription;

/** A switch's part of a Program as {@code ovs-ofctl -O OpenFlow13} reads it. No user's name appears in it. */
public final class Ofctl {
    private Ofctl() {}

    /** For {@code add-groups}: each group after those that it points to. */
    public static String groups(Program program, DeviceId device) {
        return program.groups(device).stream().map(group -> group(group) + "\n").collect(joining());
    }

    /** For {@code add-flows}: the rules that let packets in come last. */
    public static String flows(Program program, DeviceId device) {
        return program.rules(device).stream()
                .sorted(Comparator.comparingInt(Rule::stage))
                .map(rule -> flow(rule.flow()) + "\n")
                .collect(joining());
    }

    static String group(GroupDescription group) {
        boolean failover = group.type() == GroupDescription.Type.FAILOVER;
        StringBuilder text = new StringBuilder("group_id=").append(Integer.toUnsignedString(group.givenGroupId()));
        text.append(",type=").append(failover ? "ff" : group.type().name().toLowerCase(Locale.ROOT));
        for (GroupBucket bucket : group.buckets().buckets()) {
            text.append(",bucket=");
            if (failover) {
                text.append("watch_port:")
                        .append(OfctlActions.port(bucket.watchPort()))
                        .append(',');
            }
            text.append("actions=")
                    .append(orDrop(OfctlActions.of(bucket.treatment().allInstructions())));
        }
        return text.toString();
    }

    static String flow(FlowRule rule) {
        List<String> parts = new ArrayList<>();
        parts.add("table=" + ((IndexTableId) rule.table()).id());
        parts.add("priority=" + rule.priority());
        rule.selector().criteria().stream()
                .sorted(Comparator.comparing(Criterion::type))
                .forEach(criterion -> parts.add(OfctlMatches.of(criterion)));
        parts.add("actions=" + orDrop(instructions(rule.treatment())));
        return String.join(",", parts);
    }

    /** In the order that OpenFlow prescribes, which ovs-ofctl insists on. */
    private static List<String> instructions(TrafficTreatment treatment) {
        List<String> parts = new ArrayList<>();
        treatment.meters().forEach(meter -> parts.add("meter:" + meter.meterId().id()));
        parts.addAll(OfctlActions.of(treatment.immediate()));
        if (treatment.clearedDeferred()) {
            parts.add("clear_actions");
        }
        List<String> written = OfctlActions.of(treatment.deferred());
        if (!written.isEmpty()) {
            parts.add("write_actions(" + String.join(",", written) + ")");
        }
        Instructions.MetadataInstruction metadata = treatment.writeMetadata();
        if (metadata != null) {
            parts.add(String.format("write_metadata:0x%x/0x%x", metadata.metadata(), metadata.metadataMask()));
        }
        if (treatment.tableTransition() != null) {
            parts.add("goto_table:" + treatment.tableTransition().tableId());
        }
        return parts;
    }

    private static String orDrop(List<String> actions) {
        return actions.isEmpty() ? "drop" : String.join(",", actions);
    }
}
