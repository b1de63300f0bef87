package org.backstop.formats.read;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import com.google.common.collect.Iterables;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.backstop.core.text.BadInputException;

/** Feeds the readers damaged and oversized files. It prints one line unless something is not a clean refusal. */
public final class Mutations {
    private static final List<String> PIECES = List.of(
            "[",
            "]",
            "{",
            "}",
            "(",
            ")",
            "<",
            ">",
            "\"",
            "'",
            ",",
            ";",
            ":",
            "/",
            "#",
            "%",
            "&",
            "\n",
            " ",
            "\t",
            "-",
            ".",
            "...",
            "0",
            "-1",
            "1e999",
            "NaN",
            "null",
            "[]",
            "{}",
            "\"\"",
            "2147483648",
            "99999999999999999999",
            "&#1114112;",
            "&#0;",
            "<!DOCTYPE a [",
            "<![CDATA[",
            "\\u",
            "--",
            "->",
            "=",
            "*a",
            "&a",
            "<<",
            "!!",
            "/*",
            "+",
            "\u2003",
            "\ud83d\ude00",
            "\u0130");
    private static final Pattern WORD = Pattern.compile("[\\w.]+");

    private static int read;
    private static int refused;

    private Mutations() {}

    public static void main(String[] args) {
        for (String sample : Iterables.concat(Samples.NETWORKS, Samples.TRAFFIC)) {
            String text = Samples.text(sample);
            for (int seed = 0; seed < Integer.parseInt(args[0]); seed++) {
                attempt(sample, "seed " + seed, mutate(text, new Random(seed)));
            }
        }
        oversized();
        System.out.println(read + " read, " + refused + " refused");
    }

    private static byte[] mutate(String original, Random random) {
        StringBuilder text = new StringBuilder(original);
        List<MatchResult> words = WORD.matcher(original).results().collect(toList());
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            MatchResult word = words.get(random.nextInt(words.size()));
            boolean whole = random.nextBoolean() && word.end() <= text.length();
            int from = whole ? word.start() : random.nextInt(text.length() + 1);
            int to = whole ? word.end() : Math.min(text.length(), from + random.nextInt(1 << random.nextInt(9)));
            List<String> choices = List.of(
                    "",
                    PIECES.get(random.nextInt(PIECES.size())),
                    words.get(random.nextInt(words.size())).group(),
                    text.substring(from, to).repeat(random.nextInt(20) == 0 ? 100 : 2));
            text.replace(from, to, choices.get(random.nextInt(choices.size())));
        }
        byte[] bytes =
                text.toString().getBytes(random.nextInt(20) == 0 ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
        if (bytes.length > 0 && random.nextInt(10) == 0) {
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
        }
        return bytes;
    }

    /** Each has a start, and a piece that is repeated up to the limit on bytes. */
    private static void oversized() {
        String[][] networks = {
            {"graph [ ", "a [ "},
            {"graph [ ", "a 1 "},
            {"graph [ a \"", "&amp;"},
            {"<graphml>", "<a>"},
            {"<graphml>", "<a b='c'/>"},
            {"", "["},
            {"[[", "1,"},
            {"{\"nodes\": ", "9"},
            {"", "a b\n"},
            {"", "\n"},
            {"", "a "},
            {"source,target\n", "a,b\n"},
            {"source,target\na,\"", "b\n"},
            {"source,target\n", "\"\n\",a,"},
            {"mpc.branch = [\n", "1 2;\n"},
            {"SECTION Graph\nNodes 999999999\n", " "},
            {"SECTION Terminals\nSECTION Graph\nNodes 1\nSECTION Coordinates\n", "DD 1 1 1\n"},
            {"NODES (\n", "(((\n"},
            {"graph { ", "{"},
            {"graph { ", "a "},
            {"graph { a", " -- a"},
            {"graph { a [", "b=c "},
            {"graph { a [label=\"", "b"},
            {"topology:\n  nodes: ", "[\n"},
            {"topology:\n  links:\n", "  - a\n"},
            {"topology:\n  nodes: &a [b]\n  links:\n", "  - *a\n"},
            {"topology:\n  nodes: ", "a"},
            {"{\"switches\": [", "{\"opts\": {}},"},
            {"NODES 2\nlabel x y\na 0 0\nb 0 0\nEDGES 999999999\nlabel src dest weight bw delay\n", "e 0 1 1 1 1\n"},
            {"", "a,+b1 c,+d2 1\n"},
        };
        for (String[] parts : networks) {
            fill("alps.gml", parts[0], parts[1]);
        }
        String many = IntStream.range(0, 1000).mapToObj(n -> "n" + n).collect(joining(" ", "{", "}"));
        attempt("alps.dot", "all pairs", ("graph {" + many + "--" + many + "}").getBytes(StandardCharsets.UTF_8));
        fill("bay.scd", "<SCL><Private>", "<a>");
        fill("bay.scd", "<SCL><IED name='a'>", "<ExtRef iedName='b'/>");
        fill("matrix.csv", "", "1,".repeat(500) + "1\n");
        fill("alps.demands", "DEMANDS 999999999\nlabel src dest bw\n", "d 0 1 1\n");
        fill("traffic.json", "{\"groups\": ", "[");
        fill("traffic.csv", "name,address,source,receivers\n", "g,239.1.0.1,a," + "b;".repeat(999) + "\n");
    }

    private static void fill(String sample, String start, String piece) {
        int before = refused;
        attempt(
                sample,
                start + piece,
                (start + piece.repeat((Limits.BYTES - start.length()) / piece.length()))
                        .getBytes(StandardCharsets.UTF_8));
        if (refused == before) {
            System.out.println("not refused: " + start + piece);
        }
    }

    private static void attempt(String sample, String what, byte[] content) {
        try {
            Samples.read(sample, content);
            read++;
        } catch (BadInputException e) {
            refused++;
            if (e.getMessage().length() > 500 || e.getMessage().matches(".*(Exception|java\\.).*")) {
                System.out.println(sample + ", " + what + ": unclear message " + e.getMessage());
            }
        } catch (RuntimeException | VirtualMachineError e) {
            System.out.println(sample + ", " + what + ": " + e + " at "
                    + Arrays.stream(e.getStackTrace())
                            .filter(frame -> frame.getClassName().startsWith("org.backstop"))
                            .findFirst()
                            .orElse(null));
        }
    }
}
