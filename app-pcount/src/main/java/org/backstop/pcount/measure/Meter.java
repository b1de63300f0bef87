package org.backstop.pcount.measure;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Cuts a span's traffic into windows by alternating two colours, and reads each colour while the other is in use.
 *
 * <p>No clock says when counters were read, so the meter asks the counters themselves. When the last packet of a colour
 * must have been counted it sends a pulse to every post, and takes the first reading that includes the pulse. The
 * colour is not used again before then, so a late poll makes a window longer but never wrong.
 */
public final class Meter {
    /** In the place of a colour: packets get none. */
    public static final int CLOSED = -1;

    /** The trouble while a rule is not in its switch, or ONOS has yet to poll it. */
    public static final String NO_COUNTER = "ONOS has no counter for one of its rules yet";

    private static final long STALE_AFTER_MS = 12_000;
    private static final long PULSE_LOST_AFTER_MS = 120_000;

    /** The posts of a span; the first is the root. */
    public interface Posts {
        int size();

        /** Empty if a counter is missing. It may be old, but all its values are of one age. */
        Optional<Reading> read(int post);

        void pulse(int post);
    }

    private enum Phase {
        /** The switch has yet to confirm the new colour. */
        FLIPPING,
        /** The old colour's last packets are on their way into the counters. */
        DRAINING,
        READING,
        /** The old colour has been read, and the window of the new one runs on. */
        RUNNING
    }

    private final Posts posts;
    /** By post and colour, the count at the end of that colour's last window. */
    private final long[][] base;

    private final Reading[] latest;
    private final long[] awaited;
    private Phase phase = Phase.FLIPPING;
    private int colour = CLOSED;
    private int previous = CLOSED;
    private long phaseSince;
    private long openedAt;
    private long previousLength;
    private long[] unconfirmed;
    private boolean spoiled;
    private boolean previousSpoiled;
    private boolean idle;
    private String trouble = "it is starting";

    public Meter(Posts posts) {
        this.posts = posts;
        this.base = new long[posts.size()][];
        this.latest = new Reading[posts.size()];
        this.awaited = new long[posts.size()];
    }

    /** The colour that packets should get now, or {@link #CLOSED}. */
    public int colour() {
        return colour;
    }

    /** Says that the switch has the colour last asked for. */
    public void confirm(long now) {
        if (phase == Phase.FLIPPING) {
            enter(Phase.DRAINING, now);
        }
    }

    /** Why there is no measurement at present, if there is none. */
    public Optional<String> trouble() {
        return Optional.ofNullable(trouble);
    }

    /** Whether a whole window has passed without a packet. */
    public boolean isIdle() {
        return idle;
    }

    /** Discards the windows that are open or unread, because packets may be missing from them for another cause. */
    public void spoil(String why) {
        spoiled = true;
        previousSpoiled = true;
        trouble = why;
    }

    /** Stops colouring, and starts again from fresh readings. */
    public void restart(String why) {
        colour = CLOSED;
        phase = Phase.FLIPPING;
        Arrays.fill(latest, null);
        idle = false;
        trouble = why;
    }

    /** Does what is due. It returns a window when one has been read; afterwards {@link #colour()} may have changed. */
    public Optional<Window> step(long now, long windowMs, long lagMs) {
        Optional<Window> window = Optional.empty();
        if (phase == Phase.DRAINING && now - phaseSince >= lagMs && refresh(posts.size())) {
            for (int post = 0; post < posts.size(); post++) {
                awaited[post] = latest[post].pulses + 1;
                posts.pulse(post);
            }
            enter(Phase.READING, now);
        } else if (phase == Phase.READING && refresh(posts.size())) {
            window = read(now);
        }
        // A link without traffic keeps its colour, and so costs no rule changes.
        if (phase == Phase.RUNNING && now - openedAt >= windowMs && refresh(1)) {
            idle = latest[0].colours[colour] == base[0][colour];
            if (idle && !spoiled) {
                trouble = null;
            } else {
                flip(now);
            }
        }
        return window;
    }

    /** Takes in the newest readings of the first posts, or restarts. */
    private boolean refresh(int count) {
        for (int post = 0; post < count; post++) {
            Optional<Reading> reading = posts.read(post);
            if (reading.isEmpty() || (latest[post] != null && reading.get().isResetSince(latest[post]))) {
                restart(reading.isEmpty() ? NO_COUNTER : "a counter was reset");
                return false;
            }
            latest[post] = reading.get();
        }
        return true;
    }

    private Optional<Window> read(long now) {
        if (!everyPost(post -> latest[post].pulses >= awaited[post])) {
            if (now - phaseSince > PULSE_LOST_AFTER_MS) {
                restart(trouble);
            } else if (now - phaseSince > STALE_AFTER_MS) {
                trouble = "the counters are stale; ONOS may have paused or stopped its flow poll";
            }
            return Optional.empty();
        }
        if (colour == CLOSED) {
            Arrays.setAll(base, post -> latest[post].colours.clone());
            flip(now);
            return Optional.empty();
        }
        long[] counts = new long[posts.size()];
        Arrays.setAll(counts, post -> latest[post].colours[previous] - base[post][previous]);
        // A pulse shows in the counters sooner than traffic does. So a difference needs a second witness: packets of
        // the
        // new colour at every post or, failing that, the same counts once more.
        if (!everyPost(post -> counts[post] == counts[0])
                && !everyPost(post -> latest[post].colours[colour] > base[post][colour])
                && !Arrays.equals(counts, unconfirmed)) {
            unconfirmed = counts;
            enter(Phase.DRAINING, now);
            return Optional.empty();
        }
        for (int post = 0; post < counts.length; post++) {
            base[post][previous] += counts[post];
        }
        long waited = now - phaseSince;
        enter(Phase.RUNNING, now);
        if (previousSpoiled) {
            return Optional.empty();
        }
        trouble = everyPost(post -> counts[post] <= counts[0]) ? null : "more packets arrived than were sent";
        return trouble == null ? Optional.of(new Window(counts, previousLength, waited)) : Optional.empty();
    }

    private void flip(long now) {
        previous = colour;
        previousSpoiled = spoiled;
        previousLength = now - openedAt;
        colour = previous == 0 ? 1 : 0;
        spoiled = false;
        openedAt = now;
        unconfirmed = null;
        // The first colour follows none that would have to be read.
        enter(previous == CLOSED ? Phase.RUNNING : Phase.FLIPPING, now);
    }

    private void enter(Phase next, long now) {
        phase = next;
        phaseSince = now;
    }

    private boolean everyPost(IntPredicate test) {
        return IntStream.range(0, posts.size()).allMatch(test);
    }
}
