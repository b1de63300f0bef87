package org.backstop.membership.learn;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableSet;
import com.google.common.net.InetAddresses;
import com.google.common.primitives.Ints;
import org.backstop.core.settings.Settings;
import org.onlab.packet.IpAddress;

/** The app's settings, checked. MembershipComponent.cfgdef says what each means. */
public final class Tuning {
    private static final int HOUR_MS = 3_600_000;
    private static final int MILLION = 1_000_000;

    public final ImmutableSet<Integer> vlans;
    public final int maxRatePerPort;
    public final int maxRate;

    final Timers timers;
    final IpAddress querierAddress;
    final long senderTimeoutMs;
    final int maxGroupsPerPort;
    final int maxMemberships;
    final int maxSourcesPerGroup;
    final int maxSendersPerPort;
    final int maxSenders;
    final long muteMs;

    /** Throws {@link org.backstop.core.text.BadInputException} for a wrong value. */
    public Tuning(Settings settings) {
        vlans = vlans(settings);
        int intervalMs = settings.integer("queryIntervalMs", 1000, HOUR_MS);
        timers = new Timers(
                settings.integer("robustness", 1, 7),
                intervalMs,
                settings.integer("queryResponseMs", 100, Math.min(intervalMs - 1, 25_000)),
                settings.integer("lastMemberQueryMs", 100, 25_000));
        String address = settings.text("querierAddress");
        if (address.contains(":")
                || !InetAddresses.isInetAddress(address)
                || IpAddress.valueOf(address).isMulticast()) {
            throw settings.mistake("querierAddress", "a unicast IPv4 address or 0.0.0.0");
        }
        querierAddress = IpAddress.valueOf(address);
        senderTimeoutMs = settings.integer("senderTimeoutMs", 1000, 24 * HOUR_MS);
        maxGroupsPerPort = settings.integer("maxGroupsPerPort", 1, MILLION);
        maxMemberships = settings.integer("maxMemberships", 1, MILLION);
        maxSourcesPerGroup = settings.integer("maxSourcesPerGroup", 1, 1000);
        maxSendersPerPort = settings.integer("maxSendersPerPort", 1, MILLION);
        maxSenders = settings.integer("maxSenders", 1, MILLION);
        maxRatePerPort = settings.integer("maxRatePerPort", 1, MILLION);
        maxRate = settings.integer("maxRate", 1, MILLION);
        muteMs = settings.integer("muteMs", 100, HOUR_MS);
    }

    private static ImmutableSet<Integer> vlans(Settings settings) {
        ImmutableSet.Builder<Integer> vlans = ImmutableSet.builder();
        for (String word : Splitter.onPattern("[, ]").omitEmptyStrings().split(settings.text("vlans"))) {
            Integer vlan = Ints.tryParse(word);
            if (vlan == null || vlan < 0 || vlan > 4094) {
                throw settings.mistake("vlans", "numbers from 1 to 4094 with commas between");
            }
            vlans.add(vlan);
        }
        return vlans.build();
    }
}
