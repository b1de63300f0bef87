package org.backstop.formats.read;

import com.google.common.base.Ascii;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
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

    private static final Pattern START = Pattern.compile("\\s*+<(?!NUMBER OF)");

    private XmlSyntax() {}

    /** TNTP's files start with a bracket too. */
    static boolean isXml(String text) {
        return START.matcher(text).lookingAt();
    }

    /** Returns the document's outermost element. */
    static Element parse(String text) {
        return parse(text, Set.of());
    }

    /** The same, without the inner elements that have one of these keys. What they hold counts as no value. */
    static Element parse(String text, Set<String> unused) {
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
            return read(factory.createXMLStreamReader(new StringReader(trimmed)), skipped, unused);
        } catch (XMLStreamException e) {
            String cause = String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", "");
            int line = e.getLocation() == null ? 1 : Math.max(1, e.getLocation().getLineNumber());
            throw new BadInputException("not well-formed XML: " + Ascii.truncate(cause, 200, "..."), e)
                    .at("line " + (line + skipped));
        }
    }

    private static Element read(XMLStreamReader xml, int skipped, Set<String> unused) throws XMLStreamException {
        TreeBuilder tree = new TreeBuilder();
        Deque<StringBuilder> texts = new ArrayDeque<>();
        while (xml.hasNext()) {
            int event = xml.next();
            int line = xml.getLocation().getLineNumber() + skipped;
            if (event == XMLStreamConstants.START_ELEMENT
                    && !texts.isEmpty()
                    && !unused.isEmpty()
                    && unused.contains(Element.keyOf(xml.getLocalName()))) {
                skipElement(xml, texts.size());
            } else if (event == XMLStreamConstants.START_ELEMENT) {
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

    private static void skipElement(XMLStreamReader xml, int outerDepth) throws XMLStreamException {
        for (int depth = 1; depth > 0; ) {
            int event = xml.next();
            depth += event == XMLStreamConstants.START_ELEMENT ? 1 : event == XMLStreamConstants.END_ELEMENT ? -1 : 0;
            Limits.check(outerDepth + depth, Limits.DEPTH, "levels of nesting");
        }
    }
}
