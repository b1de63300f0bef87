package org.backstop.core.impl.install;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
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
import org.onosproject.net.flow.criteria.Criterion;
import org.onosproject.net.flow.criteria.ExtensionCriterion;
import org.onosproject.net.flow.criteria.ExtensionSelector;
import org.onosproject.net.flow.instructions.ExtensionPropertyException;
import org.onosproject.net.flow.instructions.ExtensionTreatment;
import org.onosproject.net.flow.instructions.ExtensionTreatmentType;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.flow.instructions.Instructions;

/**
 * Exchanges {@link Conntrack}'s actions and matches for the classes of a switch's driver, and back. ONOS compares each
 * rule with what the switch reports, so the driver's objects are made exactly as the driver itself would read them.
 */
public final class NiciraBinding {
    private static final long CT_MARK_FIELD = 0x0001d604L;
    private static final int ALL_32_BITS = 31;
    private static final int COMMIT = 1;

    private final DeviceService devices;

    public NiciraBinding(DeviceService devices) {
        this.devices = devices;
    }

    /**
     * Whether the device's driver can express connection tracking. That is of use on a single ONOS node only: the
     * driver cannot serialise an action that sets a mark, so a cluster could neither forward nor back up such a rule.
     */
    public static boolean supports(Device device) {
        try {
            return device.is(ExtensionTreatmentResolver.class)
                    && device.is(ExtensionSelectorResolver.class)
                    && action(device, ExtensionTreatmentType.ExtensionTreatmentTypes.NICIRA_CT) != null;
        } catch (RuntimeException unsupported) {
            return false;
        }
    }

    /** The rule as ONOS can send it. */
    FlowRule bind(FlowRule rule) {
        return exchange(
                rule,
                match -> match instanceof Conntrack.Mark
                        ? bind(devices.getDevice(rule.deviceId()), (Conntrack.Mark) match)
                        : match,
                action -> action instanceof Conntrack.Action
                        ? bind(devices.getDevice(rule.deviceId()), (Conntrack.Action) action)
                        : action);
    }

    /** A rule that ONOS holds, as a Program would have it. Extensions that {@link #bind} cannot have made stay. */
    FlowRule unbind(FlowRule rule) {
        return exchange(rule, NiciraBinding::unbind, NiciraBinding::unbind);
    }

    private static FlowRule exchange(
            FlowRule rule, UnaryOperator<ExtensionSelector> matches, UnaryOperator<ExtensionTreatment> treatments) {
        boolean plain = rule.selector().getCriterion(Criterion.Type.EXTENSION) == null
                && rule.treatment().immediate().stream().noneMatch(i -> i.type() == Instruction.Type.EXTENSION);
        if (plain) {
            return rule;
        }
        TrafficSelector.Builder match = DefaultTrafficSelector.builder();
        for (Criterion criterion : rule.selector().criteria()) {
            if (criterion instanceof ExtensionCriterion) {
                match.extension(matches.apply(((ExtensionCriterion) criterion).extensionSelector()), rule.deviceId());
            } else {
                match.add(criterion);
            }
        }
        TrafficTreatment.Builder actions = DefaultTrafficTreatment.builder();
        for (Instruction instruction : rule.treatment().allInstructions()) {
            if (instruction instanceof Instructions.ExtensionInstructionWrapper) {
                ExtensionTreatment own =
                        ((Instructions.ExtensionInstructionWrapper) instruction).extensionInstruction();
                actions.extension(treatments.apply(own), rule.deviceId());
            } else {
                actions.add(instruction);
            }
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

    private static ExtensionSelector bind(Device device, Conntrack.Mark mark) {
        // The driver reads a mark back as a signed number, and always with its default mask.
        ExtensionSelector selector = device.as(ExtensionSelectorResolver.class).getExtensionSelector(mark.type());
        return set(selector, Map.of("ctMark", (long) (int) mark.mark()));
    }

    private static ExtensionTreatment bind(Device device, Conntrack.Action ct) {
        ExtensionTreatment action = action(device, ExtensionTreatmentType.ExtensionTreatmentTypes.NICIRA_CT);
        if (!ct.isCommit()) {
            return set(action, Map.of("zone", ct.zone(), "recircTable", (short) ct.table()));
        }
        ExtensionTreatment load = set(
                action(device, ExtensionTreatmentType.ExtensionTreatmentTypes.NICIRA_LOAD),
                Map.of("ofsNbits", ALL_32_BITS, "dst", CT_MARK_FIELD, "value", ct.mark()));
        return set(action, Map.of("flags", COMMIT, "zone", ct.zone(), "nestedActions", Lists.newArrayList(load)));
    }

    private static ExtensionSelector unbind(ExtensionSelector match) {
        return match.type().equals(Conntrack.mark(0).type())
                ? Conntrack.mark(number(match, "ctMark") & 0xffffffffL)
                : match;
    }

    private static ExtensionTreatment unbind(ExtensionTreatment action) {
        if (!action.type().equals(ExtensionTreatmentType.ExtensionTreatmentTypes.NICIRA_CT.type())) {
            return action;
        }
        int zone = (int) number(action, "zone");
        List<?> nested = (List<?>) get(action, "nestedActions");
        if (nested.isEmpty()) {
            return number(action, "flags") == 0 ? Conntrack.lookup(zone, (int) number(action, "recircTable")) : action;
        }
        ExtensionTreatment load = (ExtensionTreatment) nested.get(0);
        return load.type().equals(ExtensionTreatmentType.ExtensionTreatmentTypes.NICIRA_LOAD.type())
                ? Conntrack.commit(zone, number(load, "value"))
                : action;
    }

    private static ExtensionTreatment action(Device device, ExtensionTreatmentType.ExtensionTreatmentTypes type) {
        return device.as(ExtensionTreatmentResolver.class).getExtensionInstruction(type.type());
    }

    private static long number(Extension extension, String property) {
        return ((Number) get(extension, property)).longValue();
    }

    private static Object get(Extension extension, String property) {
        try {
            return extension.getPropertyValue(property);
        } catch (ExtensionPropertyException e) {
            throw unknown(extension, e);
        }
    }

    private static <E extends Extension> E set(E extension, Map<String, Object> properties) {
        try {
            for (Map.Entry<String, Object> property : properties.entrySet()) {
                extension.setPropertyValue(property.getKey(), property.getValue());
            }
            return extension;
        } catch (ExtensionPropertyException e) {
            throw unknown(extension, e);
        }
    }

    private static IllegalStateException unknown(Extension extension, ExtensionPropertyException cause) {
        return new IllegalStateException("the driver's " + extension + " is not that of ONOS 2.7", cause);
    }
}
