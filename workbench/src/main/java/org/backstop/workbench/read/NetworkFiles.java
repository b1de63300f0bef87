package org.backstop.workbench.read;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.Traffic;

/** Reads a network from a file of any known format, which it recognises by content. */
public final class NetworkFiles {
    private static final Pattern GML = Pattern.compile("(?im)^(?:[ \\t]*+|Creator .{0,200} )graph\\s*+\\[");
    private static final Pattern CDF = Pattern.compile("(?im)^[ \\t]*+BUS DATA\\b");
    private static final Pattern STP = Pattern.compile("(?im)^[ \\t]*+SECTION[ \\t]++Graph\\b");

    private static final Pattern SNDLIB = Pattern.compile("(?im)^[ \\t]*+(\\?SNDlib|NODES[ \\t]*+\\()");

    private NetworkFiles() {}

    /** Reads a file, or throws a {@link BadInputException} that names the file, the place and the cause. */
    public static NetworkFile read(Path file) {
        return read(file, null);
    }

    /** The same, with the code page to use if the file is not Unicode; it may be null. */
    public static NetworkFile read(Path file, Charset encoding) {
        try {
            return parse(SourceText.load(file), encoding);
        } catch (BadInputException e) {
            throw e.at(file.toString());
        }
    }

    /** Reads the content of a file; the code page may be null. */
    public static NetworkFile parse(byte[] content, Charset encoding) {
        List<String> assumptions = new ArrayList<>();
        return parse(SourceText.decode(content, encoding, assumptions::add)).after(assumptions);
    }

    private static NetworkFile parse(String text) {
        if (text.stripLeading().startsWith("<")) {
            return xml(XmlSyntax.parse(text));
        }
        if (JsonSyntax.isJson(text)) {
            return json(text);
        }
        if (GML.matcher(text).find()) {
            return GmlReader.read(text);
        }
        if (CDF.matcher(text).find()) {
            return CdfReader.read(text);
        }
        if (STP.matcher(text).find()) {
            return StpReader.read(text);
        }
        if (SNDLIB.matcher(text).find()) {
            return SndlibTextReader.read(text);
        }
        return MatpowerReader.MATRIX.matcher(text).find() ? MatpowerReader.read(text) : EdgeListReader.read(text);
    }

    private static NetworkFile xml(Element root) {
        switch (root.key()) {
            case "graphml":
                return GraphMlReader.read(root);
            case "network":
                return SndlibXmlReader.read(root);
            default:
                throw root.mistake("this XML starts with " + Names.quote(root.name)
                        + "; a network is GraphML ('graphml') or SNDlib ('network')");
        }
    }

    private static NetworkFile json(String text) {
        List<Element> documents = JsonSyntax.parse(text);
        if (documents.size() == 1 && documents.get(0).child("nodes").isPresent()) {
            return NodeLinkReader.read(documents.get(0));
        }
        Traffic traffic = Traffic.EMPTY;
        if (documents.stream().anyMatch(document -> document.child("apps").isPresent())) {
            traffic = JsonSyntax.trees(text).stream()
                    .flatMap(document -> TrafficFiles.inNetcfg(document).stream())
                    .findFirst()
                    .orElse(traffic);
        }
        return OnosReader.read(documents, traffic);
    }
}
