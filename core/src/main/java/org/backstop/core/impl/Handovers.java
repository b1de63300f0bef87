package org.backstop.core.impl;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.HashBasedTable;
import com.google.common.collect.Maps;
import com.google.common.collect.Table;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.backstop.core.service.StreamStatus;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamSpec;

/**
 * The streams that are on their way from one scheme to another. The old scheme goes on carrying such a stream, as it
 * was declared, until the new one does. Their entry rules have different priorities, so each packet takes one of the
 * two routes.
 */
final class Handovers {
    /** By old scheme and stream. */
    private final Table<String, String, StreamSpec> leaving = HashBasedTable.create();

    private final Map<String, String> successors = new HashMap<>();
    private final Map<String, List<Stream>> carried = new HashMap<>();
    private Assignment assignment;

    Handovers(Assignment first) {
        this.assignment = first;
    }

    synchronized void assign(Assignment next) {
        successors.clear();
        next.traffic().specs().forEach(spec -> spec.scheme().ifPresent(name -> successors.put(spec.name(), name)));
        for (String scheme : next.schemeNames()) {
            next.streams(scheme).forEach(stream -> successors.put(stream.spec().name(), scheme));
            assignment
                    .streams(scheme)
                    .forEach(stream -> leaving.put(scheme, stream.spec().name(), stream.spec()));
        }
        leaving.cellSet()
                .removeIf(cell -> !next.schemeNames().contains(cell.getRowKey())
                        || cell.getRowKey().equals(successors.getOrDefault(cell.getColumnKey(), cell.getRowKey())));
        assignment = next;
        carried.clear();
    }

    /** What a scheme must carry: its own streams, and those that are leaving it. */
    synchronized List<Stream> streams(String scheme) {
        if (!leaving.containsRow(scheme)) {
            return assignment.streams(scheme);
        }
        return carried.computeIfAbsent(scheme, name -> {
            Map<String, StreamSpec> old = Maps.transformValues(leaving.row(scheme), spec -> spec.withScheme(scheme));
            return assignment
                    .with(assignment.traffic().specs().stream()
                            .map(spec -> old.getOrDefault(spec.name(), spec))
                            .collect(toList()))
                    .streams(scheme);
        });
    }

    /** Ends the handovers that are complete, and says whether there were any. */
    synchronized boolean complete(Carriers carriers) {
        boolean any = leaving.cellSet().removeIf(cell -> isComplete(cell, carriers));
        if (any) {
            carried.clear();
        }
        return any;
    }

    synchronized boolean anyComplete(Carriers carriers) {
        return leaving.cellSet().stream().anyMatch(cell -> isComplete(cell, carriers));
    }

    /** A scheme that fails to deliver a stream does not take it from one that succeeds. */
    private boolean isComplete(Table.Cell<String, String, StreamSpec> cell, Carriers carriers) {
        String stream = cell.getColumnKey();
        StreamStatus.State next = carriers.state(successors.get(stream), stream);
        return next == StreamStatus.State.PROTECTED
                || next == StreamStatus.State.EXPOSED
                || (next == StreamStatus.State.DOWN && carriers.state(cell.getRowKey(), stream) == next);
    }

    synchronized boolean isLeaving(String scheme, String stream) {
        return leaving.contains(scheme, stream);
    }

    /** A scheme that still carries the stream, although it is no longer its own. */
    synchronized Optional<String> oldScheme(String stream) {
        return leaving.column(stream).keySet().stream().findFirst();
    }

    /** Says how a scheme is doing with a stream. */
    interface Carriers {
        StreamStatus.State state(String scheme, String stream);
    }
}
