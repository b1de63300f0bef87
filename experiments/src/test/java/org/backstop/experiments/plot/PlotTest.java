package org.backstop.experiments.plot;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.io.StringReader;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.Test;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

public class PlotTest {
    private static Document parse(Plot plot) throws Exception {
        String svg = plot.toSvg();
        assertFalse(svg, svg.contains("NaN") || svg.contains("Infinity"));
        return DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(new InputSource(new StringReader(svg)));
    }

    private static double number(Document svg, String tag, int index, String attribute) {
        return Double.parseDouble(((Element) svg.getElementsByTagName(tag).item(index)).getAttribute(attribute));
    }

    @Test
    public void namesStayText() throws Exception {
        for (String name :
                List.of("<b>R&D</b> 100%", "'/><script>a()</script>", "\" onload=\"a()", "=1+1", "]]>&amp;")) {
            for (Plot plot : List.of(
                    Plot.bars(name, name, name).bar(name, name, 1).bar("other", name, 2),
                    Plot.lines(name, name, name).point(name, 1, 1).point("other", 2, 2),
                    Plot.cdf(name, name, name).samples(name, List.of(1, 2)).samples("other", List.of(3)))) {
                Document svg = parse(plot);
                assertEquals(name, svg.getElementsByTagName("title").item(0).getTextContent());
                NodeList elements = svg.getElementsByTagName("*");
                int shown = 0;
                for (int i = 0; i < elements.getLength(); i++) {
                    Element element = (Element) elements.item(i);
                    assertTrue(element.getTagName().matches("svg|title|rect|path|polyline|circle|text"));
                    assertFalse(element.hasAttribute("onload"));
                    shown += element.getTagName().equals("text")
                                    && element.getTextContent().equals(name)
                            ? 1
                            : 0;
                }
                assertTrue(name + " as heading, on both axes and in the legend", shown >= 4);
            }
        }
    }

    @Test
    public void barsAreAsHighAsTheirValues() throws Exception {
        Document svg = parse(Plot.bars("", "", "").bar("s", "a", 10).bar("s", "b", 30));
        assertEquals(3 * number(svg, "rect", 1, "height"), number(svg, "rect", 2, "height"), 0.2);
    }

    @Test
    public void aLogarithmicAxisSpacesDecadesEvenly() throws Exception {
        Document svg = parse(Plot.lines("", "", "")
                .logX()
                .point("s", 100, 1)
                .point("s", 1, 1)
                .point("s", 10, 1)
                .point("s", 0, 1));
        assertEquals(
                number(svg, "circle", 0, "cx") + number(svg, "circle", 2, "cx"),
                2 * number(svg, "circle", 1, "cx"),
                0.2);
    }

    @Test
    public void littleOrNoDataStillDraws() throws Exception {
        parse(Plot.lines("", "", "").logY());
        parse(Plot.lines("", "", "").point("s", 5, 0).point("s", 6, Double.NaN));
        assertEquals(
                2,
                parse(Plot.cdf("", "", "").samples("s", List.of(1, 1, 1)))
                        .getElementsByTagName("polyline")
                        .getLength());
    }
}
