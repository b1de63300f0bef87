package org.backstop.formats.read;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;

/** A line of a file that is not blank, split into words. */
final class Line {
    private static final int LONGEST = 100_000;

    final int number;
    final String text;

    Line(int number, String text) {
        this.number = number;
        this.text = text;
    }

    /** The lines, made one at a time, each up to the first of the characters that start a comment. */
    static Iterable<Line> of(String text, String commentMarks) {
        CharMatcher comment = CharMatcher.anyOf(commentMarks);
        return () -> {
            AtomicInteger count = new AtomicInteger();
            return text.lines()
                    .map(line -> {
                        Limits.check(count.incrementAndGet(), Limits.VALUES, "lines");
                        Limits.check(line.length(), LONGEST, "characters in line " + count);
                        int end = comment.indexIn(line);
                        return new Line(count.get(), end < 0 ? line : line.substring(0, end));
                    })
                    .filter(line -> !line.text.isBlank())
                    .iterator();
        };
    }

    List<String> words() {
        return Splitter.on(CharMatcher.whitespace()).omitEmptyStrings().splitToList(text);
    }

    /** The words, of which there must be at least so many. */
    List<String> words(int least, String form) {
        List<String> words = words();
        if (words.size() < least) {
            throw unlike(form);
        }
        return words;
    }

    /** Whether it starts so, after any spaces and in any letter case. */
    boolean startsWith(String start) {
        return text.stripLeading().regionMatches(true, 0, start, 0, start.length());
    }

    /** A whole number without sign or leading zeros, as an id. */
    String wholeNumber(String written, String form) {
        String word = withoutZeroFraction(written);
        if (!word.matches("[0-9]{1,9}")) {
            throw unlike(form);
        }
        return String.valueOf(Integer.parseInt(word));
    }

    static String withoutZeroFraction(String id) {
        return id.endsWith(".0") && Quantity.isNumber(id) ? id.substring(0, id.length() - 2) : id;
    }

    /** An empty element that blames this line. */
    Element element() {
        return new Element("", number);
    }

    BadInputException unlike(String form) {
        return element().mistake("expected " + form + ", not " + Names.quote(text.strip()));
    }
}
