package org.backstop.formats.read;

import com.google.common.collect.ImmutableMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;

/** Knows the marks of files that are not read, so that none passes for a table, and says what is read instead. */
final class OtherFormats {
    static final String NETWORKS = "a network is GML, GraphML, DOT, node-link or ONOS JSON, MiniEdit, containerlab, "
            + "SNDlib, REPETITA, Rocketfuel weights, IEEE CDF, MATPOWER, STP, "
            + "or a list of links under a header such as 'source,target'";
    static final String TRAFFIC = "traffic is Backstop's JSON, an IEC 61850 SCD file, REPETITA or SNDlib demands, "
            + "a matrix, or a table under a header such as 'name,address,source,receivers' or 'name,from,to,mbps'";

    private static final int HEAD = 8192;
    private static final String AS_TRAFFIC = ", which belongs after --traffic";

    private static final ImmutableMap<Pattern, String> MARKS = ImmutableMap.<Pattern, String>builder()
            .put(line("\\*(vertices|network)\\b"), "a Pajek network")
            .put(line("%%MatrixMarket"), "a Matrix Market file")
            .put(line("p (edge|sp|max|min|col|tw) +[0-9]+ +[0-9]+"), "a DIMACS graph")
            .put(line("Topology: *\\( *[0-9]+ Nodes"), "a BRITE topology")
            .put(line("<NUMBER OF (ZONES|NODES)>"), "a TNTP transport network")
            .put(line("-?[0-9]+ +@\\S+.* -> "), "a Rocketfuel router map (.cch)")
            .put(line("(NODE_COORD|EDGE_WEIGHT)_SECTION"), "a TSPLIB instance")
            .put(line("LEDA\\.GRAPH"), "a LEDA graph")
            .put(line("dl[ ,\\n]+n *= *[0-9]"), "a UCINET DL file")
            .put(line("nodedef>"), "a GDF graph")
            .put(Pattern.compile("\\A[0-9]+ \\p{L}.*\\n(?s:.*?)\\n#[ \\t]*\\n[0-9]+ [0-9]+"), "a TGF graph")
            .put(line("(graph|flowchart) +(TB|TD|BT|LR|RL)\\b"), "a Mermaid diagram")
            .put(line("@startuml"), "a PlantUML diagram")
            .put(line("(from|import) mininet\\b"), "a Mininet script")
            .put(line("set +\\w+ +\\[new Simulator"), "an ns-2 script")
            .put(line("network +\\w+\\s*\\{"), "an OMNeT++ network")
            .put(line("\\w+\\[[0-9]+\\]=\"?\\w"), "a Kathara or Netkit lab")
            .put(line("0 +/ *END OF BUS DATA"), "a PSS/E case")
            .put(line("\\?SNDlib.*type: *(solution|model)"), "an SNDlib solution or model")
            .put(line("#!/"), "a script")
            .put(line("[\\w-]+:[ \\t]*\\n[ \\t]*(- |[\\w-]+:\\s)"), "YAML without containerlab's 'topology'")
            .build();
    private static final Map<String, String> XML_ROOTS = Map.of(
            "scl", "an IEC 61850 SCD file" + AS_TRAFFIC,
            "gexf", "Gephi's GEXF",
            "mxfile", "a draw.io drawing",
            "svg", "an SVG picture",
            "html", "a web page ('html'), perhaps saved in place of the raw file",
            "rspec", "a GENI RSpec",
            "lab", "an EVE-NG lab",
            "graph", "XGMML",
            "kml", "a KML map");
    private static final ImmutableMap<String, String> JSON_KEYS = ImmutableMap.<String, String>builder()
            .put("groups", "traffic" + AS_TRAFFIC + " and has no switches")
            .put("demands", "traffic" + AS_TRAFFIC + " and has no switches")
            .put("projectid", "a GNS3 project")
            .put("elements", "Cytoscape's JSON")
            .put("features", "GeoJSON")
            .put("adjacency", "networkx's adjacency JSON")
            .put("module", "a pandapower network")
            .put("cells", "a Jupyter notebook")
            .build();

    private OtherFormats() {}

    private static Pattern line(String start) {
        return Pattern.compile("(?im)^[ \\t]*+" + start);
    }

    /** What the start of the text marks it as. */
    static Optional<String> ofText(String text) {
        String head = text.substring(0, Math.min(text.length(), HEAD));
        return MARKS.entrySet().stream()
                .filter(mark -> mark.getKey().matcher(head).find())
                .map(Map.Entry::getValue)
                .findFirst();
    }

    static String ofXml(Element root) {
        return XML_ROOTS.getOrDefault(root.key(), "XML that starts with " + Names.quote(root.name));
    }

    static Optional<String> ofJson(Element root) {
        return JSON_KEYS.keySet().stream()
                .filter(key -> root.child(key).isPresent())
                .map(JSON_KEYS::get)
                .findFirst();
    }

    static BadInputException notANetwork(String seems) {
        return new BadInputException("it seems to be " + seems + "; " + NETWORKS);
    }

    static BadInputException notTraffic(String seems) {
        return new BadInputException("it seems to be " + seems + "; " + TRAFFIC);
    }
}
