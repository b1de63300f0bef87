package org.backstop.formats.read;

import static org.backstop.formats.read.Samples.assertHolds;
import static org.backstop.formats.read.Samples.assertRefused;
import static org.backstop.formats.read.Samples.links;
import static org.backstop.formats.read.Samples.network;
import static org.backstop.formats.read.Samples.text;
import static org.junit.Assert.assertEquals;

import java.util.List;
import org.junit.Test;

public class TablesTest {
    private final String csv = text("alps.csv");

    @Test
    public void spreadsheetsSaveTheSameTable() {
        String german = csv.replace(',', ';').replace('.', ',');
        for (String variant : List.of(
                german,
                "sep=;\n" + german.replace("10000", "10.000,00"),
                german.replace("10000", "10 000"),
                german.replace("10000", "10.000"),
                csv.replace("10000", "\"10,000\""),
                csv.replace(',', '\t'),
                csv.replace(",", " | "),
                csv.replace("10000", "\"10,000.0\""),
                csv.replaceAll("[^,\n]+", "\"$0\""),
                "Links from east to west, 2024,,,,\n,,,,\n" + csv.replace("\n", ",,\n,,,,\n"),
                csv.replace("Genève,Bern", "# spare\nGENÈVE,Bern"),
                csv.replace("capacity (Mbit/s)", "Bandwidth_Gbps")
                        .replace("10000", "10")
                        .replace("1000", "1")
                        .replace("155.52", "155.52 Mbps"))) {
            assertEquals(variant, links(network(csv)), links(network(variant)));
        }
    }

    @Test
    public void aNumberThatCouldBeEitherIsRefusedUnlessTheTableTells() {
        assertRefused("source;target;mbps\na;b;1.250", "line 2", "'1.250' could be a fraction or thousands");
        assertRefused("source,target,mbps\na,b,\"1,250\"", "line 2", "write 1,2500 or 1250");
        assertHolds(links(network("source;target;mbps\na;b;1,250")), " 1.25 Mbit/s");
        assertHolds(links(network("source;target;mbps\na;b;1.250\nb;c;0.5")), " 1.25 Mbit/s");
    }

    @Test
    public void brokenTablesAreRefusedByLine() {
        assertRefused("source,target,metric\n\n# note\na,b,2,5", "line 4", "4 cells under 3 headings");
        assertRefused("source,target\na,b\n\"c,d", "line 3", "quote");
        assertRefused("source,target,Metric,metric\na,b,1,2", "line 1", "two columns");
        assertRefused("source,target\na,b\nc", "line 3", "no target");
        assertRefused("a b\nNew York b", "line 2", "quotes round names");
        assertRefused("New York Boston\nBoston Albany\nAlbany Troy", "line 1", "'New York Boston'");
        assertRefused("1 2 3 4\n2 3 4 5", "line 1", "header");
    }

    @Test
    public void bareListsTakeEveryUsualForm() {
        for (String list : List.of(
                "1 2 2.5\n2 10 1",
                "10\t2\n2\t1\t2.5",
                "1,2,2.5\n2,10",
                "1;2;2,5\n2;10;1",
                "1 2 2,5\n2 10 1,0",
                "1 2 {'weight': 2.5, 'colour': 'red'}\n2 10 {}",
                "% from one to another\n1 2 2.5 # long\n2 10",
                "My network\nu v w\n1 2 2.5\n2 10",
                "3 2\n1 2 2.5\n2 10",
                "source target weight\n1 2 2.5\n2 10",
                "1 2 2.5\n2 1 2.5\n2 10\n10 2")) {
            assertEquals(list, "1/2 - 2/2 metric 2.5; 2/3 - 10/2", links(network(list)));
        }
    }

    @Test
    public void aTitleAboveABareListIsSkippedAloud() {
        NetworkFile file = network("Links of the Alps\n" + text("alps.edges"));
        assertEquals(links(network(text("alps.edges"))), links(file));
        assertHolds(file.assumptions(), "a title", "third column");
    }

    @Test
    public void repeatedLinesAreParallelLinks() {
        assertEquals("a/2 - b/2; a/3 - b/3; b/4 - c/2", links(network("a b\nb a\nb c\nc c")));
    }

    @Test
    public void aMatrixIsNoTableWhateverItsSwitchesAreCalled() {
        for (String matrix : List.of(
                ",Node 1,Node 2,Node 3\nNode 1,0,5,0\nNode 2,1,0,2\nNode 3,0,7,0",
                "Node 1,Node 2,Node 3\n0,5,0\n1,0,2\n0,7,0",
                ",0,1,2\n0,0,5,0\n1,1,0,2\n2,0,7,0",
                "Source,1,2,3\n1,0,5,0\n2,1,0,2\n3,0,7,0")) {
            assertRefused(matrix, "seems to be a matrix");
        }
        assertEquals("1/2 - 2/2; 1/3 - 3/2; 2/3 - 3/3", links(network(",bus0,bus1,x\n0,1,2,5\n1,2,3,5\n2,3,1,5")));
    }

    @Test
    public void unusedColumnsAreNamed() {
        assertHolds(network("from,to,capcity\na,b,10").assumptions(), "'capcity'");
    }
}
