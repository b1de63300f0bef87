package org.backstop.formats.read;

import static org.junit.Assert.assertEquals;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

/** Every format, saved and typed in every usual way, gives what the clean file gives. */
@RunWith(Parameterized.class)
public class VariationsTest {
    private final String sample;
    private final String text;
    private final String clean;

    public VariationsTest(String sample) {
        this.sample = sample;
        this.text = Samples.text(sample);
        this.clean = read(text);
    }

    @Parameterized.Parameters(name = "{0}")
    public static Iterable<String> samples() {
        return ImmutableList.copyOf(Iterables.concat(Samples.NETWORKS, Samples.TRAFFIC));
    }

    private String read(String variant) {
        return Samples.read(sample, variant.getBytes(StandardCharsets.UTF_8));
    }

    @Test
    public void unicodeWithAndWithoutAMark() {
        for (String encoding : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")) {
            assertEquals(encoding, clean, Samples.read(sample, ("\ufeff" + text).getBytes(Charset.forName(encoding))));
        }
        for (Charset encoding : List.of(StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
            assertEquals(clean, Samples.read(sample, text.getBytes(encoding)));
        }
    }

    @Test
    public void legacyCodePage() {
        assertEquals(clean, Samples.read(sample, text.getBytes(Charset.forName("windows-1252"))));
    }

    @Test
    public void decomposedAccents() {
        assertEquals(clean, read(Normalizer.normalize(text, Normalizer.Form.NFD)));
    }

    @Test
    public void lineEnds() {
        assertEquals(clean, read(text.replace("\n", "\r\n") + "\032"));
        assertEquals(clean, read(text.replace('\n', '\r')));
        assertEquals(clean, read(text.stripTrailing()));
    }

    @Test
    public void emptyRowsAndStraySpaces() {
        assertEquals(clean, read("\n\n" + text.replace("\n", "  \n \n")));
    }

    @Test
    public void pastedWithItsMarkdownFence() {
        assertEquals(clean, read("```text\n" + text.stripTrailing() + "\n```\n"));
    }

    @Test
    public void anotherLetterCase() {
        // XML fixes the case of its declaration and of xmlns.
        String body = text.replaceFirst("<\\?xml.*", "").replaceFirst("xmlns=\"[^\"]*\"", "");
        String upper = body.toUpperCase(Locale.ROOT).replace("FALSE", "false").replace("TRUE", "true");
        assertEquals(clean.toLowerCase(Locale.ROOT), read(upper).toLowerCase(Locale.ROOT));
    }
}
