package org.backstop.formats.read;

import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.backstop.core.net.Lookup;
import org.backstop.core.net.Network;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.Header;
import org.backstop.core.traffic.Traffic;
import org.backstop.core.traffic.TrafficCodec;

/** Reads traffic of any known format. All end in core's checks, so a mistake reads as in the shell and in REST. */
public final class TrafficFiles {
    private static final Map<String, String> KEYS = Maps.uniqueIndex(
            Iterables.concat(
                    Splitter.on(' ')
                            .split("apps org.backstop.core traffic version groups demands "
                                    + "name address source receivers from to scheme mbps maxDelayMs "
                                    + "path bothWays twin risks links switches"),
                    Lists.transform(List.of(Header.values()), Header::key)),
            Names::fold);
    private static final Map<String, Quantity> NUMBERS =
            ImmutableMap.of("mbps", Quantity.RATE, "maxDelayMs", Quantity.TIME, "version", Quantity.PLAIN);
    private static final String IN_NETCFG = "/apps/org.backstop.core/traffic";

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
        return read(file, bare(network), encoding, assume);
    }

    static NetworkFile bare(Network network) {
        return new NetworkFile("", network, Traffic.EMPTY, List.of(), Map.of(), List.of());
    }

    /** The same, for a network file, whose hosts may have names. The traffic that is returned names their addresses. */
    public static Traffic read(Path file, NetworkFile network, Charset encoding, Consumer<String> assume) {
        try {
            return parse(SourceText.load(file), network, encoding, assume);
        } catch (BadInputException e) {
            throw e.at(file.toString());
        }
    }

    static Traffic parse(byte[] content, NetworkFile file, Charset encoding, Consumer<String> assume) {
        Lookup lookup = new Lookup(file.network());
        Predicate<String> isHost =
                name -> !lookup.knows(name) && file.hostNamed(name).isPresent();
        Traffic traffic =
                parse(SourceText.decode(content, encoding, assume), file.network(), isHost.or(lookup::knows), assume);
        if (traffic.specs().stream()
                .noneMatch(spec ->
                        isHost.test(spec.source()) || spec.receivers().stream().anyMatch(isHost))) {
            return traffic;
        }
        UnaryOperator<JsonNode> located = end -> isHost.test(end.asText())
                ? TextNode.valueOf(file.hostNamed(end.asText()).orElseThrow().toString())
                : end;
        ObjectNode document = TrafficCodec.encode(traffic);
        for (JsonNode stream : Iterables.concat(document.path("groups"), document.path("demands"))) {
            for (String key : List.of("source", "from", "to")) {
                if (stream.has(key)) {
                    ((ObjectNode) stream).set(key, located.apply(stream.get(key)));
                }
            }
            JsonNode receivers = stream.path("receivers");
            for (int i = 0; i < receivers.size(); i++) {
                ((ArrayNode) receivers).set(i, located.apply(receivers.get(i)));
            }
        }
        return TrafficCodec.decode(document);
    }

    private static Traffic parse(String text, Network network, Predicate<String> isEnd, Consumer<String> assume) {
        if (XmlSyntax.isXml(text)) {
            return xml(XmlSyntax.parse(text, ScdReader.UNUSED), assume);
        }
        if (JsonSyntax.isJson(text)) {
            return json(text, network, assume);
        }
        if (RepetitaReader.DEMANDS.matcher(text).find()) {
            return RepetitaReader.demands(text, network, assume);
        }
        return NetworkFiles.marked(text, "")
                .map(file -> demandsOf(file, assume))
                .or(() -> OtherFormats.ofText(text).map(seems -> {
                    throw OtherFormats.notTraffic(seems);
                }))
                .or(() -> TrafficSheet.read(text, isEnd, assume))
                .or(() -> TrafficMatrix.read(text, network, assume))
                .orElseThrow(() -> new BadInputException("no line is a header; " + OtherFormats.TRAFFIC));
    }

    private static Traffic xml(Element root, Consumer<String> assume) {
        if (root.key().equals("scl")) {
            return ScdReader.read(root, assume);
        }
        if (root.key().equals("network")) {
            return demandsOf(SndlibXmlReader.read(root), assume);
        }
        throw OtherFormats.notTraffic(root.key().equals("graphml") ? "a network in GraphML" : OtherFormats.ofXml(root));
    }

    /** SNDlib publishes each traffic matrix as a network of its own. */
    private static Traffic demandsOf(NetworkFile file, Consumer<String> assume) {
        if (file.demands().specs().isEmpty()) {
            throw OtherFormats.notTraffic("a network without demands (" + file.format() + ")");
        }
        file.assumptions().stream()
                .filter(sentence -> sentence.matches("(Demands|The unit) .*"))
                .forEach(assume);
        return file.demands();
    }

    private static Traffic json(String text, Network network, Consumer<String> assume) {
        // Jackson's tree recurses, so the limits are checked first.
        List<Element> documents = JsonSyntax.parse(text);
        if (documents.size() != 1) {
            throw new BadInputException("it must hold exactly one JSON object");
        }
        Element root = documents.get(0);
        if (root.child("nodes").isPresent()) {
            return demandsOf(NodeLinkReader.read(root), assume);
        }
        if (root.is(Element.Form.LIST) && root.children().stream().allMatch(row -> row.is(Element.Form.LIST))) {
            List<Sheet.Row> rows = root.children().stream()
                    .map(row -> new Sheet.Row(row.line, Lists.transform(row.children(), Element::text)))
                    .collect(toList());
            return TrafficMatrix.read(rows, ',', network, assume)
                    .orElseThrow(() -> OtherFormats.notTraffic("a list of lists, but no square matrix"));
        }
        JsonNode document = JsonSyntax.trees(text).get(0);
        respell(document);
        return decode(document, assume);
    }

    /** The traffic in a network configuration, if it has any. */
    static Optional<Traffic> inNetcfg(JsonNode document, Consumer<String> assume) {
        respell(document);
        return document.at(IN_NETCFG).isMissingNode() ? Optional.empty() : Optional.of(decode(document, assume));
    }

    private static Traffic decode(JsonNode document, Consumer<String> assume) {
        JsonNode root = document.has("apps") ? document.at(IN_NETCFG) : document;
        ZeroRates zeroRates = new ZeroRates();
        readNumbers(root);
        for (String kind : List.of("groups", "demands")) {
            if (root.path(kind).isArray()) {
                Limits.check(root.get(kind).size(), Limits.STREAMS, "streams");
                ArrayNode kept = JsonNodeFactory.instance.arrayNode();
                for (JsonNode stream : root.get(kind)) {
                    readNumbers(stream);
                    if (zeroRates.keep(stream)) {
                        kept.add(stream);
                    }
                }
                ((ObjectNode) root).set(kind, kept);
            }
        }
        Traffic traffic = TrafficCodec.decode(document);
        Limits.check(traffic.specs().size(), Limits.STREAMS, "streams");
        zeroRates.report(assume);
        return traffic;
    }

    /** Makes numbers of those that were typed as text. Any other text stays, for the codec to refuse. */
    private static void readNumbers(JsonNode owner) {
        NUMBERS.forEach((key, quantity) -> {
            String text = owner.path(key).asText().strip();
            if (owner.path(key).isTextual() && text.matches("(?s)\\.?[0-9][^,]*")) {
                double number;
                try {
                    number = quantity.of(new Element(key, Element.NO_LINE).withText(text));
                } catch (BadInputException e) {
                    throw owner.has("name")
                            ? e.at("stream " + Names.quote(owner.get("name").asText()))
                            : e;
                }
                ((ObjectNode) owner)
                        .set(key, number == (int) number ? IntNode.valueOf((int) number) : DoubleNode.valueOf(number));
            }
        });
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
