package org.backstop.core.program;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;
import org.backstop.core.settings.Settings;
import org.onlab.packet.MacAddress;
import org.onlab.packet.MplsLabel;
import org.onosproject.core.ApplicationId;
import org.onosproject.core.DefaultApplicationId;
import org.onosproject.core.GroupId;
import org.onosproject.net.flow.FlowRule;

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

    static final int IDS = 1 << 24;

    private static final long TAG_PREFIX = 0x02b500L << 24;
    private static final int GROUP_PREFIX = 0x50 << 24;
    private static final int LAST_TABLE = 253;

    private final ApplicationId appId;
    private final int slot;
    private final int firstTable;
    private final int priority;
    private final int firstLabel;
    private final int labels;

    private Layout(ApplicationId appId, int slot, Settings settings) {
        checkArgument(slot >= 0 && slot < SLOTS, "slot %s", slot);
        this.appId = appId;
        this.slot = slot;
        this.firstTable = settings.integer("firstTable", 1, LAST_TABLE + 1 - SLOTS * TABLES) + slot * TABLES;
        this.priority = settings.integer("priority", 1, FlowRule.MAX_PRIORITY - SLOTS * PRIORITIES);
        int first = settings.integer("firstLabel", 16, MplsLabel.MAX_MPLS - SLOTS);
        this.labels = (settings.integer("lastLabel", first + SLOTS, MplsLabel.MAX_MPLS) - first + 1) / SLOTS;
        this.firstLabel = first + slot * labels;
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

    /** With {@link #TAG_MASK}, matches all tags of this app and no others. */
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
        return List.of(appId, slot, firstTable, priority, firstLabel, labels);
    }

    GroupId groupId(int n) {
        return new GroupId(GROUP_PREFIX + (slot << 24) + n);
    }
}
