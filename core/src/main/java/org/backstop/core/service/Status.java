package org.backstop.core.service;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableList;
import java.util.List;
import org.backstop.core.net.Network;
import org.backstop.core.text.Table;

/** The state of everything at one moment. */
public final class Status {
    private final String writer;
    private final boolean settled;
    private final Network network;
    private final List<SchemeStatus> schemes;
    private final List<StreamStatus> streams;
    private final List<LinkHealth> links;
    private final List<String> warnings;

    public Status(
            String writer,
            boolean settled,
            Network network,
            List<SchemeStatus> schemes,
            List<StreamStatus> streams,
            List<LinkHealth> links,
            List<String> warnings) {
        this.writer = writer;
        this.settled = settled;
        this.network = network;
        this.schemes = ImmutableList.copyOf(schemes);
        this.streams = ImmutableList.copyOf(streams);
        this.links = ImmutableList.copyOf(links);
        this.warnings = ImmutableList.copyOf(warnings);
    }

    /** The node that writes to the switches; empty while there is none. */
    public String writer() {
        return writer;
    }

    /** Whether nothing is pending: no plan, installation, clean-up or hold-down. */
    public boolean isSettled() {
        return settled;
    }

    /** Whether every stream is protected, no scheme is blocked and there is no warning. */
    public boolean isHealthy() {
        return warnings.isEmpty()
                && streams.stream().allMatch(stream -> stream.state() == StreamStatus.State.PROTECTED)
                && schemes.stream().noneMatch(scheme -> scheme.state() == SchemeStatus.State.BLOCKED);
    }

    public List<SchemeStatus> schemes() {
        return schemes;
    }

    public List<StreamStatus> streams() {
        return streams;
    }

    /** The links that are not simply up. */
    public List<LinkHealth> links() {
        return links;
    }

    /** Trouble that belongs to no one stream or scheme, such as a switch without a control connection. */
    public List<String> warnings() {
        return warnings;
    }

    public Table schemeTable() {
        Table table = new Table("name", "state", "rules", "groups", "problem", "notes");
        schemes.forEach(s -> table.add(s.name(), s.state(), s.rules(), s.groups(), s.problem(), s.notes()));
        return table;
    }

    public static Table streamTable(List<StreamStatus> streams) {
        Table table = new Table("name", "scheme", "state", "origin", "reasons");
        streams.forEach(s -> table.add(
                s.spec().name(),
                s.spec().scheme().orElse(null),
                s.state(),
                s.spec().origin(),
                s.reasons()));
        return table;
    }

    public Table linkTable() {
        Table table = new Table("link", "state", "reason", "key");
        links.forEach(link -> table.add(
                link.cable(), link.state(), link.reason(), link.cable().key()));
        return table;
    }

    /** What {@code backstop-status -j} prints. */
    public ObjectNode toJson() {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("settled", settled)
                .put("healthy", isHealthy())
                .put("writer", writer)
                .put("switches", network.switches().size())
                .put("cables", network.cables().size());
        json.set("schemes", schemeTable().toJson());
        json.set("streams", streamTable(streams).toJson());
        json.set("links", linkTable().toJson());
        warnings.forEach(json.putArray("warnings")::add);
        return json;
    }
}
