package org.backstop.formats.read;

import com.google.common.base.CharMatcher;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;

/** The ids and marks of Graphviz DOT, one at a time. */
final class DotTokens {
    private static final int LONGEST_ID = 100_000;
    private static final CharMatcher WORD = CharMatcher.inRange('a', 'z')
            .or(CharMatcher.inRange('A', 'Z'))
            .or(CharMatcher.inRange('0', '9'))
            .or(CharMatcher.anyOf("_."))
            .or(CharMatcher.ascii().negate());

    private enum Kind {
        WORD,
        STRING,
        MARK,
        END
    }

    private final String text;
    private int at;
    private int line = 1;
    private Kind kind;
    private String token;
    private int tokenLine;

    DotTokens(String text) {
        this.text = text;
        advance();
    }

    int line() {
        return tokenLine;
    }

    boolean atEnd() {
        return kind == Kind.END;
    }

    /** Whether that mark or keyword comes next. */
    boolean at(String wanted) {
        return kind != Kind.STRING && token.equalsIgnoreCase(wanted);
    }

    /** Passes over that mark or keyword if it comes next, and says whether it did. */
    boolean skip(String wanted) {
        boolean found = at(wanted);
        if (found) {
            advance();
        }
        return found;
    }

    void expect(String wanted) {
        if (!skip(wanted)) {
            throw unlike("'" + wanted + "'");
        }
    }

    String id(String what) {
        if (kind != Kind.WORD && kind != Kind.STRING) {
            throw unlike(what);
        }
        String id = token;
        advance();
        return id;
    }

    BadInputException unlike(String expected) {
        return mistake("expected " + expected + (atEnd() ? "; is the file cut off?" : ", not " + Names.quote(token)));
    }

    private BadInputException mistake(String cause) {
        return new BadInputException("not valid DOT: " + cause).at("line " + tokenLine);
    }

    private void advance() {
        boolean more = skipBlanks();
        tokenLine = line;
        char first = more ? text.charAt(at) : ' ';
        if (!more) {
            kind = Kind.END;
            token = "";
        } else if (first == '"' || first == '<') {
            kind = Kind.STRING;
            token = first == '"' ? quoted() : html();
        } else {
            int start = at;
            boolean edge = text.startsWith("--", at) || text.startsWith("->", at);
            boolean negative =
                    first == '-' && at + 1 < text.length() && ".0123456789".indexOf(text.charAt(at + 1)) >= 0;
            kind = WORD.matches(first) || negative ? Kind.WORD : Kind.MARK;
            at += edge ? 2 : 1;
            while (kind == Kind.WORD && at < text.length() && WORD.matches(text.charAt(at))) {
                at++;
            }
            token = text.substring(start, at);
        }
        Limits.check(token.length(), LONGEST_ID, "characters in a value");
    }

    private char take() {
        char c = text.charAt(at++);
        line += c == '\n' ? 1 : 0;
        return c;
    }

    private boolean skipBlanks() {
        while (at < text.length()) {
            boolean block = text.startsWith("/*", at);
            if (block || text.startsWith("//", at) || text.charAt(at) == '#') {
                int end = block ? text.indexOf("*/", at + 2) : text.indexOf('\n', at);
                int stop = end < 0 ? text.length() : end + (block ? 2 : 1);
                while (at < stop) {
                    take();
                }
            } else if (Character.isWhitespace(text.charAt(at))) {
                take();
            } else {
                return true;
            }
        }
        return false;
    }

    /** Parts that are joined with a plus are one string. A label's line breaks become spaces, its variables nothing. */
    private String quoted() {
        StringBuilder value = new StringBuilder();
        at++;
        while (at < text.length()) {
            char c = take();
            if (c == '"') {
                if (!continues()) {
                    return value.toString();
                }
            } else if (c != '\\' || at == text.length()) {
                value.append(c);
            } else {
                char escaped = take();
                if ("\nNGEHTL".indexOf(escaped) < 0) {
                    value.append("nlr".indexOf(escaped) < 0 ? escaped : ' ');
                }
            }
        }
        throw mistake("a quote is never closed");
    }

    private boolean continues() {
        if (!skipBlanks() || text.charAt(at) != '+') {
            return false;
        }
        at++;
        if (!skipBlanks() || take() != '"') {
            throw mistake("a '+' must stand between two strings in quotes");
        }
        return true;
    }

    /** The text of an HTML label, without its tags. */
    private String html() {
        StringBuilder value = new StringBuilder();
        for (int open = 0; at < text.length(); ) {
            char c = take();
            open += c == '<' ? 1 : c == '>' ? -1 : 0;
            if (open == 0) {
                return CharMatcher.anyOf(" \t\n<>").trimAndCollapseFrom(value, ' ');
            }
            if (open == 1) {
                value.append(c);
            }
        }
        throw mistake("a '<' is never closed");
    }
}
