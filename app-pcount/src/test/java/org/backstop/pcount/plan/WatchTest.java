package org.backstop.pcount.plan;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;
import org.backstop.core.net.Network;
import org.backstop.core.testing.Networks;
import org.backstop.core.text.BadInputException;
import org.junit.Test;

public class WatchTest {
    private static final Network NETWORK = Networks.of("Ann-Bob Ann-Bob Bob-Cy Cy>Di");

    private static Watch watch(String from, String... to) {
        return Watch.of(from, List.of(to));
    }

    private static void assertRefused(String json, String cause) {
        String message = assertThrows(
                        BadInputException.class,
                        () -> WatchCodec.decode(new ObjectMapper().readTree(json.replace('\'', '"'))))
                .getMessage();
        assertTrue(message, message.contains(cause));
    }

    @Test
    public void neighboursMeanAllTheirLinksAndAPortMeansOne() {
        assertEquals(4, watch("ann", "bob").links(NETWORK).size());
        assertEquals(2, watch("Ann/2", "Bob").links(NETWORK).size());
        assertEquals(1, watch("Di", "Cy").links(NETWORK).size());
        assertEquals(List.of(), watch("Ann", "Cy").links(NETWORK));
    }

    @Test
    public void aLinkHasNoDirectionButAPathHas() {
        assertTrue(watch("Bob", "Cy").sameSubject(watch("cy", "bob"), NETWORK));
        assertFalse(watch("Ann", "Cy").sameSubject(watch("Cy", "Ann"), NETWORK));
        assertFalse(watch("Ann/2", "Bob").sameSubject(watch("Ann", "Bob"), NETWORK));
        assertTrue(watch("gone", "Bob").sameSubject(watch("gone", "Bob"), NETWORK));
    }

    @Test
    public void namesAreCheckedAgainstTheNetwork() {
        String id = Networks.named(NETWORK, "Cy").id().toString();
        assertEquals(watch("Ann", "Cy"), watch(" ann", id).spelledAsIn(NETWORK));
        for (Watch wrong :
                List.of(watch("Ann", "Bop"), watch("Cy", id), watch("Ann/9", "Bob"), watch("Ann/2", "Cy", "Di"))) {
            assertThrows(BadInputException.class, () -> wrong.spelledAsIn(NETWORK));
        }
    }

    @Test
    public void survivesItsDocument() {
        List<Watch> watches = List.of(
                Watch.everyLink().with(500, null, null), watch("a\"", "b", "c").with(null, 0.0, 3));
        assertEquals(watches, WatchCodec.decode(WatchCodec.encode(watches)));
    }

    @Test
    public void aMistakenDocumentNamesThePlaceAndTheCause() {
        assertRefused("[]", "must be an object");
        assertRefused("{'watches': [{'from': '*'}, {'to': ['b']}]}", "watches[1]: \"from\" is missing");
        assertRefused("{'watches': [{'from': 'a', 'to': 'b'}]}", "an array of names");
        assertRefused("{'watches': [{'from': 'a'}]}", "two or more switches");
        assertRefused("{'watches': [{'from': 'a', 'to': ['a']}]}", "named twice");
        assertRefused("{'watches': [{'from': '*', 'treshold': 1}]}", "threshold");
        assertRefused("{'watches': [{'from': '*', 'threshold': 5}]}", "0.05 for 5%");
        assertRefused("{'watches': [{'from': '*', 'k': 1.5}]}", "a whole number");
        assertRefused("{'watches': [{'from': '*', 'windowMs': 0}]}", "windowMs must be from");
    }
}
