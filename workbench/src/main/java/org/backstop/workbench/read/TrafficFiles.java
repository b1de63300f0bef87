package org.backstop.workbench.read;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Maps;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.backstop.core.net.Lookup;
import org.backstop.core.net.Network;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.Traffic;
import org.backstop.core.traffic.TrafficCodec;

/** Reads traffic from JSON or CSV. Both end in core's codec, so a mistake reads as it does in the shell and in REST. */
public final class TrafficFiles {
    private static final Map<String, String> KEYS = Maps.uniqueIndex(
            Splitter.on(' ')
                    .split("apps org.backstop.core traffic version groups demands "
                            + "name address source receivers from to scheme mbps maxDelayMs path udpPort"),
            Names::fold);

    private TrafficFiles() {}

    /** Reads a file, or throws a {@link BadInputException} that names the file, the place and the cause. */
    public static Traffic read(Path file) {
        return read(file, Network.builder().build(), null, assumption -> {});
    }

    /**
     * The same, for a network, whose names tell where a list in a cell is divided by spaces.
     *
     * @param encoding the code page to use if the file is not Unicode, or null
     */
    public static Traffic read(Path file, Network network, Charset encoding, Consumer<String> assume) {
        try {
            return parse(SourceText.load(file), network, encoding, assume);
        } catch (BadInputException e) {
            throw e.at(file.toString());
        }
    }

    static Traffic parse(byte[] content, Network network, Charset encoding, Consumer<String> assume) {
        String text = SourceText.decode(content, encoding, assume);
        if (!JsonSyntax.isJson(text)) {
            return TrafficSheet.read(text, new Lookup(network)::knows);
        }
        // Jackson's tree recurses, so the limits are checked first.
        if (JsonSyntax.parse(text).size() != 1) {
            throw new BadInputException("it must hold exactly one JSON object");
        }
        JsonNode document = JsonSyntax.trees(text).get(0);
        respell(document);
        return decode(document);
    }

    /** The traffic in a network configuration, if it has any. */
    static Optional<Traffic> inNetcfg(JsonNode document) {
        respell(document);
        return Optional.of(document.at("/apps/org.backstop.core/traffic"))
                .filter(node -> !node.isMissingNode())
                .map(TrafficFiles::decode);
    }

    private static Traffic decode(JsonNode document) {
        Traffic traffic = TrafficCodec.decode(document);
        Limits.check(traffic.specs().size(), Limits.STREAMS, "streams");
        return traffic;
    }

    /** Gives known keys their proper letter case. A key that is there twice stays, for the codec to refuse. */
    private static void respell(JsonNode node) {
        node.forEach(TrafficFiles::respell);
        for (String key : ImmutableList.copyOf(node.fieldNames())) {
            String proper = KEYS.getOrDefault(Names.fold(key), key);
            if (!node.has(proper)) {
                ((ObjectNode) node).set(proper, ((ObjectNode) node).remove(key));
            }
        }
    }
}
