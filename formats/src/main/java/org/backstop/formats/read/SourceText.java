package org.backstop.formats.read;

import com.google.common.base.CharMatcher;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;

/** The one place where bytes become text: with composed accents, line feeds, and no byte-order mark. */
final class SourceText {
    private static final Pattern DECLARED =
            Pattern.compile("\\s{0,99}<\\?xml[^>]{0,99}encoding\\s?=\\s?[\"']([\\w.:-]{1,40})[\"']");
    private static final Pattern FENCE = Pattern.compile("```[\\w ]{0,20}(?=\n)");
    private static final Pattern BINARY = Pattern.compile("[\\x00-\\x08\\x0e-\\x1f]");

    private static final char UNDECODED = '\ufffd';

    private SourceText() {}

    static byte[] load(Path file) {
        if (Files.isDirectory(file)) {
            throw new BadInputException("it is a folder; name a file");
        }
        try (InputStream in = Files.newInputStream(file)) {
            return in.readNBytes(Limits.BYTES + 1);
        } catch (NoSuchFileException e) {
            throw new BadInputException("there is no such file", e);
        } catch (AccessDeniedException e) {
            throw new BadInputException("you have no permission to read it", e);
        } catch (IOException e) {
            throw new BadInputException("it cannot be read: " + e.getMessage(), e);
        }
    }

    /** The user's choice of encoding, which may be null, counts where the bytes are not Unicode. */
    static String decode(byte[] bytes, Charset chosen, Consumer<String> assume) {
        Limits.check(bytes.length, Limits.BYTES, "bytes");
        if (startsWith(bytes, 'P', 'K', 3, 4) || startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)) {
            throw new BadInputException("it is a workbook or a ZIP archive; save the sheet as CSV, or unpack it");
        }
        if (startsWith(bytes, 0x1f, 0x8b)) {
            throw new BadInputException("it is compressed; unpack it with gunzip");
        }
        if (startsWith(bytes, 0x89, 'P', 'N', 'G') || startsWith(bytes, 0xff, 0xd8, 0xff)) {
            throw new BadInputException("it is a picture; name the file that it was drawn from");
        }
        if (startsWith(bytes, '%', 'P', 'D', 'F')) {
            throw new BadInputException("it is a PDF document; copy its table into a CSV file");
        }
        String text = unicode(bytes).orElseGet(() -> legacy(bytes, chosen, assume));
        text = text.replace("\ufeff", "")
                .replace("\r\n", "\n")
                .replace('\r', '\n')
                .replace('\u00a0', ' ');
        // DOS programs end a file with Ctrl-Z.
        text = text.replace("\u001a", "");
        if (BINARY.matcher(text).find()) {
            throw new BadInputException("it is not a text file");
        }
        text = withoutFence(text);
        if (text.isBlank()) {
            throw new BadInputException("it is empty");
        }
        return Normalizer.normalize(text, Normalizer.Form.NFC);
    }

    /** Text that was copied from a page or a chat may still stand in a Markdown fence. Lines keep their numbers. */
    private static String withoutFence(String text) {
        Matcher opening = FENCE.matcher(text);
        if (!opening.lookingAt() || !text.stripTrailing().endsWith("\n```")) {
            return text;
        }
        return text.substring(opening.end(), text.lastIndexOf("```"));
    }

    private static Optional<String> unicode(byte[] bytes) {
        Charset marked;
        if (startsWith(bytes, 0xff, 0xfe, 0, 0) || startsWith(bytes, 0, 0, 0xfe, 0xff)) {
            marked = Charset.forName("UTF-32");
        } else if (startsWith(bytes, 0xff, 0xfe) || startsWith(bytes, 0xfe, 0xff)) {
            marked = StandardCharsets.UTF_16;
        } else if (startsWith(bytes, 0xef, 0xbb, 0xbf)) {
            marked = StandardCharsets.UTF_8;
        } else if (bytes.length > 1 && (bytes[0] == 0) != (bytes[1] == 0)) {
            return strictly(bytes, bytes[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
        } else {
            // Text in a code page is next to never valid UTF-8, so this outranks even an XML declaration.
            return strictly(bytes, StandardCharsets.UTF_8);
        }
        return Optional.of(strictly(bytes, marked)
                .orElseThrow(() -> new BadInputException("it is marked as " + marked + " but is not; save it again")));
    }

    private static String legacy(byte[] bytes, Charset chosen, Consumer<String> assume) {
        Optional<Charset> known = Optional.ofNullable(chosen).or(() -> declared(bytes));
        if (known.isEmpty()) {
            refuseMixture(bytes);
        }
        Charset charset = known.orElseGet(() -> CodePages.guess(bytes));
        String text = strictly(bytes, charset)
                .orElseThrow(() -> new BadInputException("it is neither UTF-8 nor " + charset
                        + " text; save it as UTF-8, or name its code page with --encoding"));
        if (known.isEmpty()) {
            assume.accept(CodePages.assumption(charset, text));
        }
        return text;
    }

    /** A few stray bytes in UTF-8 would garble every other accent if the whole file were read in a code page. */
    private static void refuseMixture(byte[] bytes) {
        String text = new String(bytes, StandardCharsets.UTF_8);
        int bad = CharMatcher.is(UNDECODED).countIn(text);
        if (CharMatcher.ascii().negate().countIn(text) >= 2 * bad) {
            long line = 1
                    + text.chars()
                            .limit(Math.max(0, text.indexOf(UNDECODED)))
                            .filter(c -> c == '\n')
                            .count();
            throw new BadInputException("line " + line + ": this is not UTF-8, though other text in the file is; "
                    + "retype its accents, or name the file's code page with --encoding");
        }
    }

    private static Optional<Charset> declared(byte[] bytes) {
        Matcher matcher =
                DECLARED.matcher(new String(bytes, 0, Math.min(bytes.length, 300), StandardCharsets.ISO_8859_1));
        if (!matcher.lookingAt() || matcher.group(1).matches("(?i)utf.*")) {
            return Optional.empty();
        }
        try {
            return Optional.of(Charset.forName(matcher.group(1)));
        } catch (IllegalArgumentException e) {
            throw new BadInputException(
                    "it declares the unknown encoding " + Names.quote(matcher.group(1)) + "; save it as UTF-8", e);
        }
    }

    private static Optional<String> strictly(byte[] bytes, Charset charset) {
        try {
            return Optional.of(
                    charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
        } catch (CharacterCodingException e) {
            return Optional.empty();
        }
    }

    private static boolean startsWith(byte[] bytes, int... start) {
        return bytes.length >= start.length
                && IntStream.range(0, start.length).allMatch(i -> bytes[i] == (byte) start[i]);
    }
}
