package org.backstop.core.impl.store;

import static org.easymock.EasyMock.expect;
import static org.easymock.EasyMock.niceMock;
import static org.easymock.EasyMock.replay;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;

import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.Before;
import org.junit.Test;
import org.onosproject.store.service.ConsistentMap;
import org.onosproject.store.service.ConsistentMapBuilder;
import org.onosproject.store.service.ConsistentMapException;
import org.onosproject.store.service.StorageService;
import org.onosproject.store.service.Versioned;

/** The store here sends no events, as to a node that is cut off. */
public class SharedMapTest {
    private final Map<String, String> stored = new HashMap<>(Map.of("kept", "1", "changed", "1", "removed", "1"));
    private final List<Runnable> writes = new ArrayList<>();
    private final AtomicInteger changes = new AtomicInteger();
    private int sessions;
    private int deadSessions;
    private SharedMap map;

    @Before
    @SuppressWarnings("unchecked")
    public void open() {

        ConsistentMapBuilder<String, String> builder = new ConsistentMapBuilder<>() {
            @Override
            public ConsistentMap<String, String> build() {
                int number = ++sessions;
                ConsistentMap<String, String> store = niceMock(ConsistentMap.class);
                expect(store.entrySet()).andStubAnswer(() -> {
                    if (number <= deadSessions) {
                        throw new ConsistentMapException.Timeout();
                    }
                    return Maps.transformValues(stored, value -> new Versioned<>(value, 1))
                            .entrySet();
                });
                replay(store);
                return store;
            }

            @Override
            public org.onosproject.store.service.AsyncConsistentMap<String, String> buildAsyncMap() {
                throw new UnsupportedOperationException();
            }
        };
        StorageService storage = niceMock(StorageService.class);
        expect(storage.<String, String>consistentMapBuilder()).andStubReturn(builder);
        replay(storage);
        map = new SharedMap(storage, "test", writes::add, changes::incrementAndGet);
    }

    @Test
    public void catchesUpWithWhatItMissedAndSaysSoOnce() {
        stored.remove("removed");
        stored.putAll(Map.of("changed", "2", "added", "1"));
        map.catchUp();
        map.catchUp();
        assertEquals(stored, map.view());
        assertEquals(1, changes.get());
    }

    @Test
    public void catchesUpAlthoughItsSessionHasDiedInAPartition() {
        deadSessions = 1;
        stored.put("added", "1");
        assertThrows(ConsistentMapException.class, map::catchUp);
        map.catchUp();
        assertEquals(stored, map.view());
    }

    @Test
    public void keepsItsOwnWriteThatTheStoreHasYetToGet() {
        map.put("changed", "mine");
        map.catchUp();
        assertEquals("mine", map.view().get("changed"));
    }
}
