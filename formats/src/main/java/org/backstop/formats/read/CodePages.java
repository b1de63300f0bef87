package org.backstop.formats.read;

import com.google.common.base.CharMatcher;
import java.nio.charset.Charset;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.backstop.core.text.Names;

/** Guesses the code page of text that is not Unicode, and says so. */
final class CodePages {
    private static final Charset WESTERN = Charset.forName("windows-1252");
    private static final Charset CYRILLIC = Charset.forName("windows-1251");
    private static final int SAMPLE = 1 << 20;
    private static final String UPPER = "[\\p{IsCyrillic}&&\\p{Lu}]";
    private static final String LOWER = "[\\p{IsCyrillic}&&\\p{Ll}]";
    private static final Pattern CYRILLIC_WORD =
            Pattern.compile("(?<!\\p{L})(?:" + UPPER + "?" + LOWER + "{2,}+|" + UPPER + "{2,}+)(?!\\p{L})");
    private static final Pattern ACCENTED_WORD = Pattern.compile("[A-Za-z]{0,20}+[^\\p{ASCII}]\\p{L}{0,20}");

    private CodePages() {}

    /** Western accents stand among plain letters, while Cyrillic fills whole words. */
    static Charset guess(byte[] bytes) {
        String text = new String(bytes, 0, Math.min(bytes.length, SAMPLE), CYRILLIC);
        int inWords = CYRILLIC_WORD
                .matcher(text)
                .results()
                .mapToInt(word -> word.end() - word.start())
                .sum();
        return 4 * inWords > 3 * CharMatcher.ascii().negate().countIn(text) ? CYRILLIC : WESTERN;
    }

    /** With a word as it was read, so that the user can tell at a glance whether the guess was right. */
    static String assumption(Charset guessed, String text) {
        int first = Math.max(0, CharMatcher.ascii().negate().indexIn(text) - 20);
        String word = ACCENTED_WORD
                .matcher(text.substring(first))
                .results()
                .map(MatchResult::group)
                .findFirst()
                .orElse("");
        return "The file is not UTF-8 and was read as " + guessed
                + (guessed.equals(WESTERN) ? "" : " (Cyrillic), not as " + WESTERN) + ", which gives "
                + Names.quote(word) + ". If that looks wrong, name its code page with --encoding.";
    }
}
