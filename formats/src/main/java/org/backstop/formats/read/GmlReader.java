package org.backstop.formats.read;

import java.util.List;
import org.backstop.core.text.BadInputException;

/** Reads GML, as the Topology Zoo, TopoHub, networkx and yEd write it. */
final class GmlReader {
    private GmlReader() {}

    static NetworkFile read(String text) {
        List<Element> graphs = GmlSyntax.parse(text).all("graph");
        if (graphs.size() != 1) {
            throw new BadInputException("it holds " + graphs.size() + " graphs; a network file needs exactly one");
        }
        Element graph = graphs.get(0);
        Draft draft = new Draft();
        boolean directed = graph.textOf("directed").orElse("0").matches("(?i)1|true");
        for (Element node : graph.all("node")) {
            // yEd's groups are frames in the drawing.
            if (!node.textOf("isgroup").orElse("0").equals("1")) {
                draft.node(node.required("a node", "id"), node);
            }
        }
        for (Element edge : graph.all("edge")) {
            draft.edge(edge.required("an edge", "source"), edge.required("an edge", "target"), directed, edge);
        }
        return draft.finish("GML");
    }
}
