package org.backstop.pcount.monitor;

import java.util.List;
import java.util.Optional;
import org.backstop.pcount.compile.Marking;
import org.backstop.pcount.compile.Post;
import org.backstop.pcount.measure.Meter;
import org.backstop.pcount.measure.Reading;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;

/** A span's posts, read from the counters that ONOS polls. */
final class PolledCounters implements Meter.Posts {
    /** ONOS stores the rules of one poll within this time of each other, and polls at most once a second. */
    private static final long SAME_POLL_MS = 500;

    private final List<Post> posts;
    private final Switches switches;
    private final Reading[] readings;
    private final long[] polledAt;
    private final long[] pulses;

    PolledCounters(List<Post> posts, Switches switches) {
        this.posts = posts;
        this.switches = switches;
        this.readings = new Reading[posts.size()];
        this.polledAt = new long[posts.size()];
        this.pulses = new long[posts.size()];
    }

    @Override
    public int size() {
        return posts.size();
    }

    @Override
    public Optional<Reading> read(int post) {
        Optional<FlowEntry> found = switches.counters(posts.get(post).pulse());
        if (found.isEmpty()) {
            readings[post] = null;
            return Optional.empty();
        }
        // ONOS changes its entries in place, so these are read before the counters that they vouch for.
        long pulseCount = found.get().packets();
        long polled = found.get().lastSeen();
        long age = found.get().life();
        if (readings[post] != null && polledAt[post] == polled && pulses[post] == pulseCount) {
            return Optional.of(readings[post]);
        }
        long[] colours = new long[Marking.COLOURS];
        for (int colour = 0; colour < colours.length; colour++) {
            for (FlowRule rule : posts.get(post).counters(colour)) {
                Optional<FlowEntry> entry = switches.counters(rule);
                if (entry.isEmpty()) {
                    readings[post] = null;
                    return Optional.empty();
                }
                if (entry.get().lastSeen() < polled - SAME_POLL_MS) {
                    // ONOS is still storing this poll.
                    return Optional.ofNullable(readings[post]);
                }
                colours[colour] += entry.get().packets();
                age = Math.min(age, entry.get().life());
            }
        }
        readings[post] = new Reading(colours, pulseCount, age);
        polledAt[post] = polled;
        pulses[post] = pulseCount;
        return Optional.of(readings[post]);
    }

    @Override
    public void pulse(int post) {
        switches.inject(posts.get(post).device(), posts.get(post).pulseAddress());
    }
}
