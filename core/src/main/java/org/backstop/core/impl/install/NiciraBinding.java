package org.backstop.core.impl.install;

import com.google.common.collect.Lists;
import java.util.Map;
import java.util.Optional;
import org.backstop.core.program.Conntrack;
import org.onosproject.core.DefaultApplicationId;
import org.onosproject.net.Device;
import org.onosproject.net.behaviour.ExtensionSelectorResolver;
import org.onosproject.net.behaviour.ExtensionTreatmentResolver;
import org.onosproject.net.device.DeviceService;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.Extension;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.flow.criteria.Criteria;
import org.onosproject.net.flow.criteria.Criterion;
import org.onosproject.net.flow.criteria.ExtensionCriterion;
import org.onosproject.net.flow.criteria.ExtensionSelector;
import org.onosproject.net.flow.instructions.ExtensionPropertyException;
import org.onosproject.net.flow.instructions.ExtensionTreatment;
import org.onosproject.net.flow.instructions.ExtensionTreatmentType;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.flow.instructions.Instructions;

/** Exchanges {@link Conntrack}'s actions and matches for the classes of a switch's driver, and back. */
public final class NiciraBinding {
    private static final long CT_MARK_FIELD = 0x0001d604L;
    private static final int ALL_32_BITS = 31;
    private static final short NO_TABLE = 0xff;

    private final DeviceService devices;

    public NiciraBinding(DeviceService devices) {
        this.devices = devices;
    }

    /** Whether the device's driver can express connection tracking. */
    public static boolean supports(Device device) {
        try {
            return device.is(ExtensionTreatmentResolver.class)
                    && action(device, ExtensionTreatmentType.ExtensionTreatmentTypes.NICIRA_CT) != null;
        } catch (RuntimeException unsupported) {
            return false;
        }
    }

    /** The rule as ONOS can send it. */
    FlowRule bind(FlowRule rule) {
        boolean plain = rule.selector().getCriterion(Criterion.Type.EXTENSION) == null
                && rule.treatment().immediate().stream().noneMatch(i -> i.type() == Instruction.Type.EXTENSION);
        if (plain) {
            return rule;
        }
        Device device = devices.getDevice(rule.deviceId());
        TrafficSelector.Builder match = DefaultTrafficSelector.builder();
        for (Criterion criterion : rule.selector().criteria()) {
            Object extension = criterion instanceof ExtensionCriterion
                    ? ((ExtensionCriterion) criterion).extensionSelector()
                    : null;
            match.add(
                    extension instanceof Conntrack.Mark
                            ? Criteria.extension(bind(device, (Conntrack.Mark) extension), device.id())
                            : criterion);
        }
        TrafficTreatment.Builder actions = DefaultTrafficTreatment.builder();
        for (Instruction instruction : rule.treatment().allInstructions()) {
            Object extension = instruction instanceof Instructions.ExtensionInstructionWrapper
                    ? ((Instructions.ExtensionInstructionWrapper) instruction).extensionInstruction()
                    : null;
            actions.add(
                    extension instanceof Conntrack.Action
                            ? Instructions.extension(bind(device, (Conntrack.Action) extension), device.id())
                            : instruction);
        }
        Optional.ofNullable(rule.treatment().tableTransition()).ifPresent(actions::add);
        Optional.ofNullable(rule.treatment().writeMetadata()).ifPresent(actions::add);
        return DefaultFlowRule.builder()
                .fromApp(new DefaultApplicationId(rule.appId(), "org.backstop"))
                .forDevice(rule.deviceId())
                .forTable(rule.table())
                .withPriority(rule.priority())
                .withSelector(match.build())
                .withTreatment(actions.build())
                .makePermanent()
                .build();
    }

    /** A rule that ONOS holds, as a Program would have it. */
    FlowRule unbind(FlowRule rule) {
        return rule;
    }

    private static ExtensionSelector bind(Device device, Conntrack.Mark mark) {
        ExtensionSelector selector = device.as(ExtensionSelectorResolver.class).getExtensionSelector(mark.type());
        return set(selector, Map.of("ctMark", mark.mark(), "mask", 0xffffffffL));
    }

    private static ExtensionTreatment bind(Device device, Conntrack.Action ct) {
        ExtensionTreatment action = action(device, ExtensionTreatmentType.ExtensionTreatmentTypes.NICIRA_CT);
        if (!ct.isCommit()) {
            return set(action, Map.of("zone", ct.zone(), "recircTable", (short) ct.table()));
        }
        ExtensionTreatment load = set(
                action(device, ExtensionTreatmentType.ExtensionTreatmentTypes.NICIRA_LOAD),
                Map.of("ofsNbits", ALL_32_BITS, "dst", CT_MARK_FIELD, "value", ct.mark()));
        return set(
                action,
                Map.of(
                        "flags",
                        1,
                        "zone",
                        ct.zone(),
                        "recircTable",
                        NO_TABLE,
                        "nestedActions",
                        Lists.newArrayList(load)));
    }

    private static ExtensionTreatment action(Device device, ExtensionTreatmentType.ExtensionTreatmentTypes type) {
        return device.as(ExtensionTreatmentResolver.class).getExtensionInstruction(type.type());
    }

    private static <E extends Extension> E set(E extension, Map<String, Object> properties) {
        try {
            for (Map.Entry<String, Object> property : properties.entrySet()) {
                extension.setPropertyValue(property.getKey(), property.getValue());
            }
            return extension;
        } catch (ExtensionPropertyException e) {
            throw new IllegalStateException("the driver's " + extension + " is not that of ONOS 2.7", e);
        }
    }
}
