package org.backstop.formats.read;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.Traffic;

/** Reads a network from a file of any known format, which it recognises by content. */
public final class NetworkFiles {
    private static final Pattern GML = Pattern.compile("(?im)^(?:[ \\t]*+|Creator .{0,200} )graph\\s*+\\[");
    private static final Pattern CDF = Pattern.compile("(?im)^[ \\t]*+BUS DATA\\b");
    private static final Pattern STP = Pattern.compile("(?im)^[ \\t]*+SECTION[ \\t]++Graph\\b");

    static final Pattern SNDLIB =
            Pattern.compile("(?im)^[ \\t]*+(\\?SNDlib(?!.{0,40}(solution|model))|NODES[ \\t]*+\\()");

    private NetworkFiles() {}

    /** Reads a file, or throws a {@link BadInputException} that names the file, the place and the cause. */
    public static NetworkFile read(Path file) {
        return read(file, null);
    }

    /** The same, with the code page to use if the file is not Unicode; it may be null. */
    public static NetworkFile read(Path file, Charset encoding) {
        try {
            return parse(SourceText.load(file), encoding, String.valueOf(file.getFileName()));
        } catch (BadInputException e) {
            throw e.at(file.toString());
        }
    }

    /** Reads the content of a file; the code page may be null. */
    public static NetworkFile parse(byte[] content, Charset encoding) {
        return parse(content, encoding, "");
    }

    private static NetworkFile parse(byte[] content, Charset encoding, String fileName) {
        List<String> assumptions = new ArrayList<>();
        String text = SourceText.decode(content, encoding, assumptions::add);
        return marked(text, fileName).orElseGet(() -> table(text)).after(assumptions);
    }

    /** Reads any format that has a mark of its own, which a table has not. */
    static Optional<NetworkFile> marked(String text, String fileName) {
        if (XmlSyntax.isXml(text)) {
            return Optional.of(xml(XmlSyntax.parse(text)));
        }
        // DOT may start with a comment, as JSON may.
        if (JsonSyntax.isJson(text)
                && !(text.stripLeading().startsWith("/")
                        && DotReader.GRAPH.matcher(text).find())) {
            return Optional.of(json(text));
        }
        Map<Pattern, Supplier<NetworkFile>> readers = new LinkedHashMap<>();
        readers.put(ContainerlabReader.TOPOLOGY, () -> ContainerlabReader.read(YamlSyntax.parse(text)));
        // DOT goes before GML, since it has 'graph [' too.
        readers.put(DotReader.GRAPH, () -> DotReader.read(text));
        readers.put(GML, () -> GmlReader.read(text));
        readers.put(CDF, () -> CdfReader.read(text));
        readers.put(STP, () -> StpReader.read(text));
        readers.put(SNDLIB, () -> SndlibTextReader.read(text));
        readers.put(MatpowerReader.MATRIX, () -> MatpowerReader.read(text));
        readers.put(RepetitaReader.GRAPH, () -> RepetitaReader.graph(text));
        readers.put(RocketfuelReader.LINK, () -> RocketfuelReader.read(text, fileName));
        return readers.entrySet().stream()
                .filter(reader -> reader.getKey().matcher(text).find())
                .findFirst()
                .map(reader -> reader.getValue().get());
    }

    private static NetworkFile table(String text) {
        if (RepetitaReader.DEMANDS.matcher(text).find()) {
            throw OtherFormats.notANetwork("REPETITA's demands, which belong after --traffic");
        }
        OtherFormats.ofText(text).ifPresent(seems -> {
            throw OtherFormats.notANetwork(seems);
        });
        return EdgeListReader.read(text);
    }

    private static NetworkFile xml(Element root) {
        switch (root.key()) {
            case "graphml":
                return GraphMlReader.read(root);
            case "network":
                return SndlibXmlReader.read(root);
            default:
                throw OtherFormats.notANetwork(OtherFormats.ofXml(root));
        }
    }

    private static NetworkFile json(String text) {
        List<Element> documents = JsonSyntax.parse(text);
        if (documents.size() == 1 && documents.get(0).child("nodes").isPresent()) {
            return NodeLinkReader.read(documents.get(0));
        }
        if (documents.size() == 1 && MiniEditReader.recognises(documents.get(0))) {
            return MiniEditReader.read(documents.get(0));
        }
        if (documents.size() == 1 && documents.get(0).child("devices", "links").isEmpty()) {
            OtherFormats.ofJson(documents.get(0)).ifPresent(seems -> {
                throw OtherFormats.notANetwork(seems);
            });
        }
        Traffic traffic = Traffic.EMPTY;
        List<String> assumptions = new ArrayList<>();
        if (documents.stream().anyMatch(document -> document.child("apps").isPresent())) {
            traffic = JsonSyntax.trees(text).stream()
                    .flatMap(document -> TrafficFiles.inNetcfg(document, assumptions::add).stream())
                    .findFirst()
                    .orElse(traffic);
        }
        return OnosReader.read(documents, traffic).after(assumptions);
    }
}
