package org.backstop.core.impl;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.util.List;
import java.util.Optional;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.service.StreamStatus.State;
import org.backstop.core.testing.Networks;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;
import org.easymock.EasyMock;
import org.junit.Test;

public class HandoversTest {
    private final Network network = Networks.of("a-b b-c c-a");
    private final List<Scheme<?>> schemes = List.of(scheme("old"), scheme("new"), scheme("third"));
    private final Handovers handovers = new Handovers(declaring("old"));

    private static Scheme<?> scheme(String name) {
        Scheme<?> scheme = EasyMock.niceMock(Scheme.class);
        EasyMock.expect(scheme.name()).andStubReturn(name);
        EasyMock.expect(scheme.protects(StreamKind.DEMAND)).andStubReturn(true);
        EasyMock.replay(scheme);
        return scheme;
    }

    private Assignment declaring(String scheme) {
        return new Assignment(
                Traffic.of(List.of(StreamSpec.demand("s", "a", "b").withScheme(scheme))), network, schemes);
    }

    private boolean complete(State ofOld, State ofOthers) {
        return handovers.complete((scheme, stream) -> scheme.equals("old") ? ofOld : ofOthers);
    }

    @Test
    public void theOldSchemeCarriesAStreamUnchangedUntilTheNewOneDeliversIt() {
        handovers.assign(declaring("new"));
        assertEquals(1, handovers.streams("new").size());
        assertFalse(complete(State.PROTECTED, State.PENDING) || complete(State.PROTECTED, State.DOWN));
        assertEquals(declaring("old").streams("old"), handovers.streams("old"));
        assertTrue(complete(State.PROTECTED, State.EXPOSED));
        assertEquals(List.of(), handovers.streams("old"));
    }

    @Test
    public void itOutlastsAnInactiveSchemeAndAChangeOfMind() {
        for (String next : List.of("inactive", "new", "third")) {
            handovers.assign(declaring(next));
            assertEquals(1, handovers.streams("old").size());
        }
        assertTrue(complete(State.DOWN, State.DOWN));
        assertEquals(Optional.empty(), handovers.oldScheme("s"));
    }

    @Test
    public void aStreamThatIsRemovedGoesAtOnce() {
        handovers.assign(declaring("new"));
        handovers.assign(new Assignment(Traffic.EMPTY, network, schemes));
        assertEquals(List.of(), handovers.streams("old"));
    }
}
