package org.backstop.core.program;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;
import java.util.OptionalInt;
import org.backstop.core.settings.Settings;
import org.onlab.packet.MacAddress;
import org.onlab.packet.MplsLabel;
import org.onosproject.core.ApplicationId;
import org.onosproject.core.DefaultApplicationId;
import org.onosproject.core.GroupId;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.flow.instructions.L2ModificationInstruction.ModEtherInstruction;
import org.onosproject.net.flow.instructions.L2ModificationInstruction.ModMplsLabelInstruction;

/**
 * One app's share of the tables, priorities, labels, tags and group ids. There are {@value #SLOTS} shares, so that any
 * set of apps can be active together.
 */
public final class Layout {
    /** How many apps fit. */
    public static final int SLOTS = 8;
    /** How many tables each app has, beside table 0. */
    public static final int TABLES = 8;
    /** How many priorities each app has. */
    public static final int PRIORITIES = 1000;

    /** The first three bytes of a tag; the rest tells an app's tags apart. */
    public static final MacAddress TAG_MASK = MacAddress.valueOf("ff:ff:ff:00:00:00");

    /** With {@link #TAG_MASK}, matches every Ethernet source that holds a label. The label is in its low 20 bits. */
    public static final MacAddress LABEL_PREFIX = MacAddress.valueOf("02:b5:e0:00:00:00");

    /** The Ethernet source of a packet that has no label, where labels ride in that field. */
    public static final MacAddress NO_LABEL = MacAddress.valueOf("02:b5:f0:00:00:00");

    /** The values of the setting {@code encapsulation}. */
    public enum Encapsulation {
        /** Addresses for every stream whose sender's Ethernet address is known, and MPLS for the others. */
        AUTO,
        /** Labels ride in the Ethernet source. */
        ADDRESSES,
        /** Labels ride in an MPLS header. */
        MPLS
    }

    static final int IDS = 1 << 24;
    private static final int LEAST_MTU = 68;
    private static final int MOST_MTU = 65_535;

    private static final long TAG_PREFIX = 0x02b500L << 24;
    private static final int GROUP_PREFIX = 0x50 << 24;
    private static final int LAST_TABLE = 253;

    private final ApplicationId appId;
    private final int slot;
    private final int firstTable;
    private final int priority;
    private final int firstLabel;
    private final int labels;
    private final Encapsulation encapsulation;
    private final int linkMtu;
    private final int hostMtu;

    private Layout(ApplicationId appId, int slot, Settings settings) {
        checkArgument(slot >= 0 && slot < SLOTS, "slot %s", slot);
        this.appId = appId;
        this.slot = slot;
        this.firstTable = settings.integer("firstTable", 1, LAST_TABLE + 1 - SLOTS * TABLES) + slot * TABLES;
        this.priority = settings.integer("priority", 1, FlowRule.MAX_PRIORITY - SLOTS * PRIORITIES);
        int first = settings.integer("firstLabel", 16, MplsLabel.MAX_MPLS - SLOTS);
        this.labels = (settings.integer("lastLabel", first + SLOTS, MplsLabel.MAX_MPLS) - first + 1) / SLOTS;
        this.firstLabel = first + slot * labels;
        this.encapsulation = settings.choice("encapsulation", Encapsulation.class);
        this.linkMtu = settings.integer("linkMtu", LEAST_MTU, MOST_MTU);
        this.hostMtu = settings.integer("hostMtu", LEAST_MTU, MOST_MTU);
    }

    /** A share under core's settings. */
    public static Layout of(ApplicationId appId, int slot, Settings settings) {
        return new Layout(appId, slot, settings);
    }

    /** A share under the default settings, for use outside ONOS. */
    public static Layout offline(int slot) {
        return of(new DefaultApplicationId(slot + 1, "org.backstop"), slot, Settings.core());
    }

    public ApplicationId appId() {
        return appId;
    }

    public Encapsulation encapsulation() {
        return encapsulation;
    }

    /** The largest packet that a link between switches carries, without its Ethernet header and one VLAN tag. */
    public int linkMtu() {
        return linkMtu;
    }

    /** The largest packet that a host sends. */
    public int hostMtu() {
        return hostMtu;
    }

    /** Whether an Ethernet destination is a tag of any app. */
    public static boolean isTag(MacAddress address) {
        return address.toLong() >>> 32 == TAG_PREFIX >>> 32;
    }

    /** Whether an Ethernet destination is a tag of the app in that slot, under any encapsulation. */
    public static boolean isTag(MacAddress address, int slot) {
        return isTag(address) && (address.toLong() >>> 24) % SLOTS == slot;
    }

    /** The label that an Ethernet source holds, if any. */
    public static OptionalInt labelIn(MacAddress source) {
        long address = source.toLong();
        return address >>> 24 == LABEL_PREFIX.toLong() >>> 24
                ? OptionalInt.of((int) address & MplsLabel.MAX_MPLS)
                : OptionalInt.empty();
    }

    /** The label that an action writes, under any encapsulation. */
    public static OptionalInt labelWrittenBy(Instruction action) {
        if (action instanceof ModMplsLabelInstruction) {
            return OptionalInt.of(((ModMplsLabelInstruction) action).label().toInt());
        }
        return action instanceof ModEtherInstruction
                ? labelIn(((ModEtherInstruction) action).mac())
                : OptionalInt.empty();
    }

    /** The number of the app's n-th own table, n from 0. */
    public int table(int n) {
        checkArgument(n >= 0 && n < TABLES, "table %s", n);
        return firstTable + n;
    }

    /** The app's n-th priority, n from 0. No two apps share one, so no app can overwrite another's rule. */
    public int priority(int n) {
        checkArgument(n >= 0 && n < PRIORITIES, "priority %s", n);
        return priority + n * SLOTS + slot;
    }

    /** With {@link #TAG_MASK}, matches the tags of {@link ProgramBuilder#tag}, for this app and no other. */
    public MacAddress tagPrefix() {
        return tag(0);
    }

    MacAddress tag(int n) {
        return MacAddress.valueOf(TAG_PREFIX | (long) slot << 24 | n);
    }

    int labelCount() {
        return labels;
    }

    MplsLabel label(int n) {
        return MplsLabel.mplsLabel(firstLabel + n);
    }

    /** Whether the id is one of this app's. */
    public boolean owns(GroupId id) {
        return id.id() >>> 24 == groupId(0).id() >>> 24;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Layout && shares().equals(((Layout) other).shares());
    }

    @Override
    public int hashCode() {
        return shares().hashCode();
    }

    private List<Object> shares() {
        return List.of(appId, slot, firstTable, priority, firstLabel, labels, encapsulation, linkMtu, hostMtu);
    }

    GroupId groupId(int n) {
        return new GroupId(GROUP_PREFIX + (slot << 24) + n);
    }
}
