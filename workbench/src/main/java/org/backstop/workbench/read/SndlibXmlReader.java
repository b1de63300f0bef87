package org.backstop.workbench.read;

/** Reads SNDlib's XML. A link's capacity is what is installed already; modules that could be bought are left out. */
final class SndlibXmlReader {
    private SndlibXmlReader() {}

    static NetworkFile read(Element root) {
        Draft draft = new Draft();
        Element structure = root.child("networkstructure")
                .orElseThrow(() -> root.mistake("an SNDlib network needs a networkStructure"));
        Element nodes = structure.child("nodes").orElse(structure);
        boolean pixels = nodes.textOf("coordinatestype").orElse("").equalsIgnoreCase("pixel");
        // Files that were edited by hand have links outside their list, so the place of an entry does not count.
        for (Element node : root.everywhere("node")) {
            Element place = node.child("coordinates").orElse(node);
            Element values = new Element(node.name, place.line)
                    .put(pixels ? "x" : "longitude", place.textOf("x").orElse(""))
                    .put(pixels ? "y" : "latitude", place.textOf("y").orElse(""));
            draft.node(node.required("a node", "id"), values);
        }
        for (Element link : root.everywhere("link")) {
            Element values = new Element(link.name, link.line);
            link.child("preinstalledmodule")
                    .flatMap(module -> module.value("capacity"))
                    .ifPresent(values::add);
            draft.edge(link.required("a link", "source"), link.required("a link", "target"), false, values);
        }
        for (Element demand : root.everywhere("demand")) {
            draft.demand(
                    demand.required("a demand", "source"),
                    demand.required("a demand", "target"),
                    demand.value("demandvalue").orElseThrow(() -> demand.mistake("a demand has no demandValue")));
        }
        return draft.finish("SNDlib XML");
    }
}
