package org.backstop.core.impl.store;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.Set;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;
import org.junit.Test;
import org.onlab.util.KryoNamespace;
import org.onosproject.store.service.ConsistentMap;
import org.onosproject.store.service.ConsistentMapBuilder;
import org.onosproject.store.service.Serializer;
import org.onosproject.store.service.StorageService;
import org.onosproject.store.service.StorageServiceAdapter;
import org.onosproject.store.service.TestConsistentMap;

public class SuppliedStreamsTest {
    private static final StreamSpec TV = StreamSpec.group("tv", "239.2.0.1", "a", List.of("b"));
    private static final StreamSpec CALL = StreamSpec.demand("call", "a", "b").withBothWays(true);

    private final ConsistentMap<String, String> map = new TestConsistentMap.Builder<String, String>()
            .withName("test")
            .withSerializer(Serializer.using(KryoNamespace.newBuilder().build()))
            .build();
    private final StorageService storage = new StorageServiceAdapter() {
        @Override
        public <K, V> ConsistentMapBuilder<K, V> consistentMapBuilder() {
            return new TestConsistentMap.Builder<>() {
                @Override
                @SuppressWarnings("unchecked")
                public ConsistentMap<K, V> build() {
                    return (ConsistentMap<K, V>) map;
                }
            };
        }
    };
    private Traffic declared = Traffic.EMPTY;

    private SuppliedStreams node(boolean writer) {
        return new SuppliedStreams(storage, Runnable::run, () -> declared, () -> writer, () -> {});
    }

    private static List<String> names(SuppliedStreams node) {
        return Lists.transform(node.all().specs(), spec -> spec.origin() + " " + spec.name());
    }

    @Test
    public void onlyTheWriterSuppliesAndEveryLaterNodeHasItsStreams() {
        try (SuppliedStreams writer = node(true);
                SuppliedStreams follower = node(false)) {
            assertFalse(follower.supply("learnt", List.of(CALL)));
            assertTrue(writer.supply("learnt", List.of(TV)));
            writer.supply("route", List.of(CALL));
            assertEquals(List.of(TV.withOrigin("learnt")), follower.of("learnt"));
        }
        try (SuppliedStreams restarted = node(true)) {
            assertEquals(List.of("route call", "learnt tv"), names(restarted));
            restarted.supply("learnt", List.of());
            assertEquals(Set.of("route/call"), map.keySet());
        }
    }

    @Test
    public void aDeclaredStreamKeepsItsName() {
        try (SuppliedStreams writer = node(true)) {
            writer.supply("learnt", List.of(TV));
            declared = Traffic.of(List.of(TV));
            assertEquals(List.of("declared tv"), names(writer));
            assertEquals(Set.of("tv"), writer.nameless().keySet());
        }
    }

    @Test
    public void theStoredFormatIsReadAndWhatIsNotIsPassedOver() {
        map.put(
                "learnt/tv",
                "{\"version\":1,\"origin\":\"learnt\",\"group\":{\"name\":\"tv\","
                        + "\"address\":\"239.2.0.1\",\"source\":\"a\",\"receivers\":[\"b\"]}}");
        map.put("learnt/later", "{\"version\":9}");
        map.put("learnt/torn", "{");
        try (SuppliedStreams node = node(false)) {
            assertEquals(List.of(TV.withOrigin("learnt")), node.all().specs());
        }
    }
}
