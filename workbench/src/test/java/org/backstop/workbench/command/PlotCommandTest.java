package org.backstop.workbench.command;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.w3c.dom.Document;
import org.xml.sax.InputSource;

public class PlotCommandTest {
    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    private Run plot(String csv, String options) throws IOException {
        return new Run("plot %s " + options, Files.writeString(folder.newFile().toPath(), csv));
    }

    private static Document parse(Run run) throws Exception {
        assertEquals(run.err, 0, run.status);
        return DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new InputSource(new StringReader(run.out)));
    }

    @Test
    public void everyCellStaysText() throws Exception {
        String text = "<script>'&%s</script>";
        Document svg = parse(plot(
                "T,T,T,upTo,panel\nT,T,T,,T\nT,b,3,4,T\nc,b,3,,other"
                        .replace("T,", text + ",")
                        .replace(",T", "," + text),
                "--bars --log-y"));
        assertEquals(0, svg.getElementsByTagName("script").getLength());
        assertEquals(2, svg.getElementsByTagName("g").getLength());
        String first = svg.getElementsByTagName("g").item(0).getTextContent();
        // The title, the heading, both axes, the category, the legend, and the word in place of a bar.
        assertEquals(first, 7, first.lines().filter(text::equals).count());
    }

    @Test
    public void theScaleReachesTheEndOfAWhisker() throws Exception {
        String ticks = parse(plot("s,x,y,upTo\na,b,2,900", "--bars --log-y"))
                .getDocumentElement()
                .getTextContent();
        assertTrue(ticks, ticks.lines().anyMatch("1000"::equals));
    }

    @Test
    public void linesHaveADotForEachRow() throws Exception {
        assertEquals(
                3,
                parse(plot("s,x,y\na,1,2\na,2,3\nb,1,1", ""))
                        .getElementsByTagName("circle")
                        .getLength());
    }

    @Test
    public void mistakesAreNamed() throws IOException {
        plot("s,x,y\na,1,many", "").assertRefused("row 2", "'many' is not a number");
        plot("s,x,y\na,1", "").assertRefused("row 2", "2 cells under 3 headings");
        plot("s,x\na,1", "").assertRefused("needs headings");
        plot("s,x,y\n\"a,1,2", "").assertRefused("cannot be read as CSV");
    }
}
