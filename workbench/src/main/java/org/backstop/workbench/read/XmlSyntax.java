package org.backstop.workbench.read;

import com.google.common.base.Ascii;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.backstop.core.text.BadInputException;

/** Parses XML. Attributes become children, namespaces are dropped, and no DTD or entity is ever resolved. */
final class XmlSyntax {
    private static final Pattern PLAIN_DOCTYPE = Pattern.compile("<!DOCTYPE[^\\[<>]{0,500}>");

    private XmlSyntax() {}

    /** Returns the document's outermost element. */
    static Element parse(String text) {
        String body =
                PLAIN_DOCTYPE.matcher(text).replaceFirst(type -> type.group().replaceAll("[^\n]", ""));
        if (body.contains("<!DOCTYPE")) {
            throw new BadInputException("its DOCTYPE declares entities or markup, which are not read; remove it");
        }
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
        // A declaration must come first, but editors leave blank lines above it.
        String trimmed = body.stripLeading();
        int skipped = (int) body.chars()
                .limit(body.length() - trimmed.length())
                .filter(c -> c == '\n')
                .count();
        try {
            return read(factory.createXMLStreamReader(new StringReader(trimmed)), skipped);
        } catch (XMLStreamException e) {
            String cause = String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", "");
            int line = e.getLocation() == null ? 1 : Math.max(1, e.getLocation().getLineNumber());
            throw new BadInputException("not well-formed XML: " + Ascii.truncate(cause, 200, "..."), e)
                    .at("line " + (line + skipped));
        }
    }

    private static Element read(XMLStreamReader xml, int skipped) throws XMLStreamException {
        TreeBuilder tree = new TreeBuilder();
        Deque<StringBuilder> texts = new ArrayDeque<>();
        while (xml.hasNext()) {
            int event = xml.next();
            int line = xml.getLocation().getLineNumber() + skipped;
            if (event == XMLStreamConstants.START_ELEMENT) {
                tree.open(xml.getLocalName(), line);
                texts.push(new StringBuilder());
                for (int i = 0; i < xml.getAttributeCount(); i++) {
                    tree.leaf(xml.getAttributeLocalName(i), line).withText(xml.getAttributeValue(i));
                }
            } else if (event == XMLStreamConstants.END_ELEMENT) {
                tree.close().withText(texts.pop().toString());
            } else if ((event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA)
                    && !texts.isEmpty()) {
                texts.element().append(xml.getText());
            }
        }
        return tree.root().children().get(0);
    }
}
