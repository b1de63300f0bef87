package org.backstop.core.program;

import java.util.Objects;
import java.util.stream.IntStream;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.IndexTableId;
import org.onosproject.net.flow.TableId;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;

/**
 * A flow rule with its turn in an installation. ONOS's object for it takes three times the memory, and longer to make
 * than all the rest, so it is made only once somebody asks for it.
 */
public final class Rule {
    /** The stage of a rule that no packet uses until a rule of a later stage sends it there. */
    public static final int PATH = 0;
    /** The stage of a rule that lets packets in or decides their route. It is written last and removed first. */
    public static final int ENTRY = 1000;

    private static final int MOST_TABLES = 256;
    private static final TableId[] TABLES =
            IntStream.range(0, MOST_TABLES).mapToObj(IndexTableId::of).toArray(TableId[]::new);

    /** Null if the flow was given. */
    private final ApplicationId app;

    private final DeviceId device;
    private final TableId table;
    private final int priority;
    private final TrafficSelector selector;
    private final TrafficTreatment treatment;
    private final int stage;
    private final int hash;
    private volatile FlowRule flow;

    /** All rules of one stage are confirmed by their switches before any rule of a higher stage is sent. */
    public Rule(FlowRule flow, int stage) {
        this(null, flow.deviceId(), flow.table(), flow.priority(), flow.selector(), flow.treatment(), stage);
        this.flow = flow;
    }

    Rule(
            ApplicationId app,
            DeviceId device,
            int table,
            int priority,
            TrafficSelector selector,
            TrafficTreatment treatment,
            int stage) {
        this(app, device, TABLES[table], priority, selector, treatment, stage);
    }

    private Rule(
            ApplicationId app,
            DeviceId device,
            TableId table,
            int priority,
            TrafficSelector selector,
            TrafficTreatment treatment,
            int stage) {
        this.app = app;
        this.device = device;
        this.table = table;
        this.priority = priority;
        this.selector = selector;
        this.treatment = treatment;
        this.stage = stage;
        this.hash = Objects.hash(device, table, priority, selector);
    }

    /** ONOS's object, which is kept from then on. To read the rule, ask the rule itself. */
    public FlowRule flow() {
        FlowRule made = flow;
        if (made == null) {
            made = DefaultFlowRule.builder()
                    .fromApp(app)
                    .forDevice(device)
                    .forTable(table)
                    .withPriority(priority)
                    .withSelector(selector)
                    .withTreatment(treatment)
                    .makePermanent()
                    .build();
            flow = made;
        }
        return made;
    }

    public DeviceId device() {
        return device;
    }

    public TableId table() {
        return table;
    }

    public int priority() {
        return priority;
    }

    public TrafficSelector selector() {
        return selector;
    }

    public TrafficTreatment treatment() {
        return treatment;
    }

    public int stage() {
        return stage;
    }

    private short appId() {
        return app == null ? flow.appId() : app.id();
    }

    /** Whether the other rule, which takes the same place, also does the same. */
    public boolean sameActions(Rule other) {
        return treatment.equals(other.treatment);
    }

    /**
     * An app's rules are equal if they take the same place: switch, table, priority and match. One overwrites the
     * other.
     */
    @Override
    public boolean equals(Object other) {
        if (!(other instanceof Rule)) {
            return false;
        }
        Rule that = (Rule) other;
        return hash == that.hash
                && priority == that.priority
                && appId() == that.appId()
                && table.equals(that.table)
                && device.equals(that.device)
                && selector.equals(that.selector);
    }

    @Override
    public int hashCode() {
        return hash;
    }

    @Override
    public String toString() {
        return "table " + table + " priority " + priority + " " + selector.criteria();
    }
}
