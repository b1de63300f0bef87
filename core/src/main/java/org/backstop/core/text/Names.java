package org.backstop.core.text;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Compares, suggests and quotes names that users typed. */
public final class Names {
    private static final int LONGEST_QUOTE = 80;
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]");

    private Names() {}

    /** The form in which two spellings of one name are equal: trimmed, lower case, composed accents. */
    public static String fold(String name) {
        return Normalizer.normalize(name.strip(), Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    }

    /** The text with line breaks and terminal escapes replaced, so that it stays one line of plain text. */
    public static String printable(String text) {
        return CONTROL.matcher(text).replaceAll(" ");
    }

    /** The name in quotes, shortened if it is very long. */
    public static String quote(String name) {
        return "'" + (name.length() > LONGEST_QUOTE ? name.substring(0, LONGEST_QUOTE) + "..." : name) + "'";
    }

    /** Such as {@code 1 rule} or {@code 2 rules}, for nouns whose plural takes an s. */
    public static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    /** The end of an error message that names the nearest candidate; empty if there are no candidates. */
    public static String suggest(String name, Collection<String> candidates) {
        String typed = fold(name.substring(0, Math.min(name.length(), LONGEST_QUOTE)));
        return candidates.stream()
                .min(Comparator.comparingInt(candidate -> editDistance(typed, fold(candidate))))
                .map(nearest -> "; did you mean " + quote(nearest) + "?")
                .orElse("");
    }

    private static int editDistance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
