package org.backstop.core.impl.watch;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.service.Event;
import org.backstop.core.testing.Networks;
import org.junit.Test;
import org.onosproject.net.ConnectPoint;

public class HealthTrackerTest {
    private static final long HOLD_DOWN = 5000;

    private final Network network = Networks.of("a-b b-c c-d d-a d-e");
    private final FakeSensors sensors = new FakeSensors();
    private final List<Event.Type> events = new ArrayList<>();
    private final HealthTracker tracker = new HealthTracker(sensors, event -> events.add(event.type()));
    private final Map<String, String> lossy = new HashMap<>();
    private final Cable ab = cable("a", "b");

    private Cable cable(String from, String to) {
        return Networks.arc(network, from, to).cable();
    }

    private Health at(long millis, ConnectPoint... flapped) {
        return tracker.look(network, Set.of(flapped), lossy, millis, HOLD_DOWN);
    }

    @Test
    public void aRepairCountsOnlyAfterItHasHeld() {
        sensors.cut(ab);
        assertEquals(Failure.of(ab), at(0).down());
        sensors.mend();
        assertEquals(Failure.NONE, at(100).down());
        assertEquals(Failure.of(ab), at(HOLD_DOWN).avoided());
        assertEquals(Failure.NONE, at(HOLD_DOWN + 100).avoided());
    }

    @Test
    public void aFlapTooShortToSeeStartsTheHoldDownAgainAndIsOneFailure() {
        for (int time = 0; time < 3 * HOLD_DOWN; time += 100) {
            assertEquals(Failure.of(ab), at(time, ab.arcs().get(0).from()).avoided());
            assertEquals(Failure.of(ab), at(time + 50).avoided());
        }
        assertEquals(List.of(Event.Type.LINK_DOWN), events);
    }

    @Test
    public void aSwitchThatOnlyLosesTheControllerKeepsItsLinks() {
        Switch b = Networks.named(network, "b");
        sensors.disconnect(network, b);
        at(0);
        assertEquals(Failure.NONE, at(60_000).avoided());
        assertFalse(at(60_001).isGone(b.id()));
        sensors.connectedFor.put(b, 10L);
        assertEquals(
                "nor while ONOS has yet to learn its ports again",
                Failure.NONE,
                at(60_002).avoided());
    }

    @Test
    public void portsThatAnotherNodeHasDisabledAllAtOnceAreNotBelieved() {
        Switch b = Networks.named(network, "b");
        sensors.disconnect(network, b);
        sensors.connectedFor.clear();
        sensors.blank.add(b);
        assertEquals(Failure.NONE, at(0).avoided());
        assertEquals(Failure.NONE, at(1500).avoided());
    }

    @Test
    public void twoNeighboursThatDieTogetherAreBothFailed() {
        List<Switch> dead = List.of(Networks.named(network, "b"), Networks.named(network, "c"));
        dead.forEach(lost -> sensors.disconnect(network, lost));
        sensors.cut(ab);
        sensors.cut(cable("c", "d"));
        assertEquals(Failure.of(network, List.of(), dead), at(0).down());
    }

    @Test
    public void linksThatDiscoveryLosesAreAvoidedButCutNobodyOff() {
        sensors.undiscovered.addAll(network.cables());
        assertEquals(Failure.NONE, at(0).avoided());
        assertEquals(Failure.of(ab), at(1500).avoided());
    }

    @Test
    public void linksThatWentStaleWhileTheControllerStoodStillAreNotAvoided() {
        at(0);
        sensors.undiscovered.addAll(network.cables());
        for (int time = 60_000; time < 65_000; time += 100) {
            assertEquals(Failure.NONE, at(time).avoided());
        }
    }

    @Test
    public void lossyLinksAreAvoidedUnlessTheyAreTheOnlyWay() {
        lossy.put(ab.key(), "5%");
        lossy.put(cable("d", "e").key(), "5%");
        assertEquals(Failure.of(ab), at(0).avoided());
        sensors.cut(cable("b", "c"));
        assertEquals(Failure.of(cable("b", "c")), at(1).avoided());
    }
}
