package org.backstop.core.impl.store;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.backstop.core.impl.run.Worker;
import org.backstop.core.service.StreamSupplyService;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;
import org.backstop.core.traffic.TrafficCodec;
import org.onosproject.store.service.StorageService;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The streams that apps have handed in, one to an entry of a shared map, so that a join writes little. The writer goes
 * by its own copy, since the map's events bring back each of its earlier writes; the other nodes go by the map.
 */
public final class SuppliedStreams implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SuppliedStreams.class);
    private static final int VERSION = 1;
    private static final long GATHER_MS = 100;

    private final Supplier<Traffic> declared;
    private final BooleanSupplier isWriter;
    private final Runnable changed;
    private final Worker reconciling;
    private final SharedMap stored;
    /** By {@code ORIGIN/NAME}, so that all nodes have them in one order. */
    private final Map<String, Entry> entries = new TreeMap<>();

    private boolean owned;
    private volatile Merger merger = new Merger(List.of());

    /** The callback runs after every change, from whichever node. */
    public SuppliedStreams(
            StorageService storage,
            Executor background,
            Supplier<Traffic> declared,
            BooleanSupplier isWriter,
            Runnable changed) {
        this.declared = declared;
        this.isWriter = isWriter;
        this.changed = changed;
        this.reconciling = new Worker("supplied", this::reconcile);
        this.stored = new SharedMap(storage, "backstop-supplied", background, () -> reconciling.wakeWithin(GATHER_MS));
        read();
    }

    /** See {@link StreamSupplyService#supply}. */
    public boolean supply(String origin, Collection<StreamSpec> streams) {
        checkArgument(origin.matches("[a-z-]+") && !origin.equals(StreamSpec.DECLARED), "origin %s", origin);
        Map<String, StreamSpec> wanted = new HashMap<>();
        for (StreamSpec spec : streams) {
            checkArgument(
                    wanted.put(origin + "/" + spec.name(), spec.withOrigin(origin)) == null, "%s comes twice", spec);
        }
        if (!isWriter.getAsBoolean()) {
            return false;
        }
        if (replace(origin, wanted)) {
            // Merged here, or the next failure would have to wait for it.
            all();
            changed.run();
        }
        return true;
    }

    private synchronized boolean replace(String origin, Map<String, StreamSpec> wanted) {
        boolean any = !owned && read();
        owned = true;
        for (String key : List.copyOf(entries.keySet())) {
            if (key.startsWith(origin + "/") && !wanted.containsKey(key)) {
                entries.remove(key);
                stored.remove(key);
                any = true;
            }
        }
        for (Map.Entry<String, StreamSpec> one : wanted.entrySet()) {
            Entry old = entries.get(one.getKey());
            if (old == null || !old.spec.equals(one.getValue())) {
                Entry entry = new Entry(one.getValue(), encode(one.getValue()));
                entries.put(one.getKey(), entry);
                stored.put(one.getKey(), entry.text);
                any = true;
            }
        }
        return any && publish();
    }

    public List<StreamSpec> of(String origin) {
        reconcile();
        return merger.supplied.stream()
                .filter(spec -> spec.origin().equals(origin))
                .collect(toList());
    }

    /** The declared traffic, and after it the streams that were handed in, but for those whose name is taken. */
    public Traffic all() {
        return merger.with(declared.get()).all;
    }

    /** By name, why a stream is not in {@link #all()}. */
    public Map<String, String> nameless() {
        return merger.with(declared.get()).nameless;
    }

    /** Reads the store again, in case an event was missed. */
    public void catchUp() {
        stored.catchUp();
    }

    private void reconcile() {
        boolean writer = isWriter.getAsBoolean();
        synchronized (this) {
            owned &= writer;
            if (owned) {
                List.copyOf(Sets.difference(stored.view().keySet(), entries.keySet()))
                        .forEach(stored::remove);
                entries.forEach((key, entry) -> stored.put(key, entry.text));
            }
            if (owned || !read()) {
                return;
            }
        }
        changed.run();
    }

    /** True if the map differs from our copy. */
    private synchronized boolean read() {
        Map<String, String> texts = Map.copyOf(stored.view());
        boolean any = entries.keySet().retainAll(texts.keySet());
        for (Map.Entry<String, String> text : texts.entrySet()) {
            Entry old = entries.get(text.getKey());
            try {
                if (old == null || !old.text.equals(text.getValue())) {
                    entries.put(text.getKey(), new Entry(decode(stored.json(text.getKey())), text.getValue()));
                    any = true;
                }
            } catch (IllegalArgumentException | UncheckedIOException e) {
                LOG.warn("Passing over the stored stream {}: {}", text.getKey(), e.getMessage());
            }
        }
        return any && publish();
    }

    private boolean publish() {
        merger = new Merger(entries.values().stream()
                .map(entry -> entry.spec)
                .sorted(Comparator.comparing(spec -> spec.origin().equals(StreamSupplyService.LEARNT)))
                .collect(toList()));
        return true;
    }

    private static String encode(StreamSpec spec) {
        ObjectNode json =
                JsonNodeFactory.instance.objectNode().put("version", VERSION).put("origin", spec.origin());
        return json.set(spec.kind().toString(), TrafficCodec.encode(spec)).toString();
    }

    private static StreamSpec decode(JsonNode json) {
        if (json.path("version").asInt() != VERSION) {
            throw new BadInputException("it has format version " + json.path("version"));
        }
        StreamKind kind = json.has(StreamKind.GROUP.toString()) ? StreamKind.GROUP : StreamKind.DEMAND;
        return TrafficCodec.decode(kind, json.path(kind.toString()))
                .withOrigin(json.path("origin").asText());
    }

    @Override
    public void close() {
        stored.close();
        reconciling.close();
    }

    private static final class Entry {
        final StreamSpec spec;
        final String text;

        Entry(StreamSpec spec, String text) {
            this.spec = spec;
            this.text = text;
        }
    }

    /** Remembers its last result, since the failure path asks for it. */
    private static final class Merger {
        final List<StreamSpec> supplied;
        private volatile Merged last;

        Merger(List<StreamSpec> supplied) {
            this.supplied = supplied;
        }

        Merged with(Traffic declared) {
            Merged known = last;
            if (known == null || !known.declared.equals(declared)) {
                known = new Merged(declared, supplied);
                last = known;
            }
            return known;
        }
    }

    private static final class Merged {
        final Traffic declared;
        final Traffic all;
        final Map<String, String> nameless = new HashMap<>();

        Merged(Traffic declared, List<StreamSpec> supplied) {
            this.declared = declared;
            Set<String> names = new HashSet<>();
            List<StreamSpec> specs = new ArrayList<>();
            for (StreamSpec spec : Iterables.concat(declared.specs(), supplied)) {
                if (names.add(spec.name())) {
                    specs.add(spec);
                } else {
                    nameless.put(spec.name(), "another stream has its name");
                }
            }
            this.all = declared.withSpecs(specs);
        }
    }
}
