package org.backstop.core.service;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;

/**
 * Changes a declared stream in place, so that the receivers that stay lose nothing. Each method returns the stream as
 * it was stored, or throws {@link BadInputException} and changes nothing.
 */
public final class StreamEdits {
    private final StreamService streamService;
    private final StatusService statusService;

    public StreamEdits(StreamService streamService, StatusService statusService) {
        this.streamService = streamService;
        this.statusService = statusService;
    }

    /** Replaces the stream of that name. If the new one names no scheme, the scheme stays. */
    public StreamSpec replace(StreamSpec spec) {
        return change(
                spec.name(),
                old -> spec.scheme().isEmpty() && old.kind() == spec.kind()
                        ? old.scheme().map(spec::withScheme).orElse(spec)
                        : spec);
    }

    /** Those that it has already are passed over. */
    public StreamSpec addReceivers(String group, Collection<String> receivers) {
        return change(group, old -> {
            List<String> all = receiversOf(old);
            receivers.stream().filter(name -> indexIn(all, name) < 0).forEachOrdered(all::add);
            return old.withReceivers(all);
        });
    }

    /** They are named as in the declaration. */
    public StreamSpec removeReceivers(String group, Collection<String> receivers) {
        return change(group, old -> {
            List<String> left = receiversOf(old);
            for (String name : receivers) {
                if (indexIn(old.receivers(), name) < 0) {
                    throw old.mistake("it has no receiver " + Names.quote(name) + Names.suggest(name, old.receivers()));
                }
                left.removeIf(receiver -> Names.fold(receiver).equals(Names.fold(name)));
            }
            if (left.isEmpty()) {
                throw old.mistake("no receiver would be left; remove the stream instead");
            }
            return old.withReceivers(left);
        });
    }

    private static List<String> receiversOf(StreamSpec spec) {
        if (spec.kind() != StreamKind.GROUP) {
            throw spec.mistake("only a group's receivers can be added and removed");
        }
        return new ArrayList<>(spec.receivers());
    }

    private static int indexIn(List<String> names, String name) {
        return Iterables.indexOf(names, one -> Names.fold(one).equals(Names.fold(name)));
    }

    private StreamSpec change(String name, UnaryOperator<StreamSpec> change) {
        requireDeclared(List.of(name));
        AtomicReference<StreamSpec> stored = new AtomicReference<>();
        streamService.edit(traffic -> {
            stored.set(change.apply(traffic.named(name)));
            return traffic.replacing(stored.get());
        });
        return stored.get();
    }

    /** Throws for a stream that an app has handed in, and that only that app can change. */
    public void requireDeclared(Collection<String> names) {
        for (StreamStatus stream : statusService.status().streams()) {
            StreamSpec spec = stream.spec();
            if (!spec.isDeclared() && names.contains(spec.name())) {
                throw spec.mistake("it is not declared; its origin is '" + spec.origin()
                        + "', so change it there, or declare a stream that takes its packets");
            }
        }
    }
}
