package org.backstop.core.config;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.backstop.core.impl.store.TrafficConfig;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;
import org.junit.Test;
import org.onosproject.core.ApplicationId;
import org.onosproject.core.DefaultApplicationId;
import org.onosproject.store.service.TestStorageService;

public class StoredDocumentTest {
    private static final ApplicationId APP = new DefaultApplicationId(1, "org.backstop.core");
    private static final String SOUND = "{'demands': [{'name': 's', 'from': 'a', 'to': 'b'}]}";
    private static final String MISTAKEN = "{'demands': [{'name': 's', 'from': 'a', 'too': 'b'}]}";

    private final FakeNetcfg netcfg = new FakeNetcfg();

    private static JsonNode json(String text) throws IOException {
        return new ObjectMapper().readTree(text.replace('\'', '"'));
    }

    private StoredDocument<Traffic> open(String stored) throws IOException {
        netcfg.document = json(stored);
        return new StoredDocument<>(
                netcfg,
                new TestStorageService(),
                APP,
                "traffic",
                TrafficConfig.class,
                TrafficConfig::new,
                Runnable::run,
                () -> {});
    }

    @Test
    public void anUnusableDocumentSurvivesTheStartAndEveryEdit() throws IOException {
        for (List<String> unusable : List.of(List.of("{'version': 99}", "99"), List.of(MISTAKEN, "'too'"))) {
            StoredDocument<Traffic> traffic = open(unusable.get(0));
            String why = traffic.unreadable().orElseThrow();
            assertTrue(why, why.contains("apps/org.backstop.core/traffic") && why.contains(unusable.get(1)));
            assertThrows(BadInputException.class, () -> traffic.edit(old -> Traffic.EMPTY));
            assertEquals(json(unusable.get(0)), netcfg.document);
        }
    }

    @Test
    public void aCorrectedDocumentIsUsedAndCanBeEdited() throws IOException {
        StoredDocument<Traffic> traffic = open(MISTAKEN);
        netcfg.applyConfig(APP, TrafficConfig.class, json(SOUND));
        assertTrue(traffic.reload());
        assertEquals(Optional.empty(), traffic.unreadable());
        traffic.edit(old -> old.with(StreamSpec.demand("t", "b", "a")));
        assertEquals(2, netcfg.document.path("demands").size());
    }

    @Test
    public void aMistakenPostIsRefused() throws IOException {
        open(SOUND);
        assertThrows(BadInputException.class, () -> netcfg.applyConfig(APP, TrafficConfig.class, json(MISTAKEN)));
        assertEquals(json(SOUND), netcfg.document);
    }

    @Test
    public void theLastValueStaysWhenALaterReleaseWritesTheDocument() throws IOException {
        StoredDocument<Traffic> traffic = open(SOUND);
        netcfg.document = json("{'version': 99}");
        assertThrows(BadInputException.class, () -> traffic.edit(old -> Traffic.EMPTY));
        assertEquals(1, traffic.value().specs().size());
    }

    @Test
    public void aDocumentThatOnosDiscardsIsNotTakenForAnEmptyOne() throws IOException {
        assertTrue(open("[]").unreadable().orElseThrow().contains("no JSON object"));
    }
}
