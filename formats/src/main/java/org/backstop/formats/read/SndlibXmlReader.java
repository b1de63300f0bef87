package org.backstop.formats.read;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.backstop.core.text.Names;

/** Reads SNDlib's XML. A link's capacity is what is installed already; modules that could be bought are left out. */
final class SndlibXmlReader {
    private static final Pattern UNIT = Pattern.compile("(?i)([kmgt]?)bits?persec");

    private SndlibXmlReader() {}

    /** The unit in a file's meta data is that of its demands and capacities alike. */
    static void useUnit(Draft draft, String unit) {
        Matcher rate = UNIT.matcher(unit);
        if (rate.matches()) {
            draft.units(rate.group(1).toUpperCase(Locale.ROOT).replace('K', 'k') + "bit/s", "ms");
        } else {
            draft.assume("The unit " + Names.quote(unit) + " is no bit rate, so its numbers were taken for Mbit/s.");
        }
    }

    static NetworkFile read(Element root) {
        Draft draft = new Draft();
        Element structure = root.child("networkstructure")
                .orElseThrow(() -> root.mistake("an SNDlib network needs a networkStructure"));
        root.child("meta").flatMap(meta -> meta.textOf("unit")).ifPresent(unit -> useUnit(draft, unit));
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
