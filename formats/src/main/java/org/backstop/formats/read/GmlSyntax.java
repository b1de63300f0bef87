package org.backstop.formats.read;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.text.StringEscapeUtils;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;

/** Parses GML: keys, each followed by a number, a quoted string or a list in brackets. */
final class GmlSyntax {
    private static final Pattern KEY = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_.-]*");
    private static final Pattern ENTITY = Pattern.compile("&(?:#([0-9]{1,6})|#[xX](\\p{XDigit}{1,5})|\\w{2,8});");

    private final String text;
    private int at;
    private int line = 1;

    private GmlSyntax(String text) {
        this.text = text;
    }

    static Element parse(String text) {
        return new GmlSyntax(text).document();
    }

    private Element document() {
        TreeBuilder tree = new TreeBuilder();
        while (skipBlanks()) {
            if (text.charAt(at) == ']' && tree.unclosed().isPresent()) {
                at++;
                tree.close();
                continue;
            }
            int start = line;
            String key = word();
            if (!KEY.matcher(key).matches()) {
                throw mistake("expected a key, not " + Names.quote(key) + "; is a quote or a bracket missing?");
            }
            if (!skipBlanks() || text.charAt(at) == ']') {
                throw mistake(Names.quote(key) + " has no value");
            }
            if (text.charAt(at) == '[') {
                at++;
                tree.open(key, start);
            } else {
                tree.leaf(key, start).withText(text.charAt(at) == '"' ? quoted() : word());
            }
        }
        tree.unclosed().ifPresent(open -> {
            throw open.mistake(
                    "the bracket after " + Names.quote(open.name) + " is never closed; is the file cut off?");
        });
        return tree.root();
    }

    private boolean skipBlanks() {
        for (boolean comment = false; at < text.length(); at++) {
            char c = text.charAt(at);
            comment = c == '#' || (comment && c != '\n');
            if (!comment && !Character.isWhitespace(c)) {
                return true;
            }
            line += c == '\n' ? 1 : 0;
        }
        return false;
    }

    private String word() {
        int start = at++;
        while (at < text.length() && !Character.isWhitespace(text.charAt(at)) && "[]\"".indexOf(text.charAt(at)) < 0) {
            at++;
        }
        return text.substring(start, at);
    }

    private String quoted() {
        int end = text.indexOf('"', at + 1);
        if (end < 0) {
            throw mistake("a quote is never closed");
        }
        String raw = text.substring(at + 1, end);
        line += (int) raw.chars().filter(c -> c == '\n').count();
        at = end + 1;
        return ENTITY.matcher(raw).replaceAll(entity -> Matcher.quoteReplacement(unescape(entity.group())));
    }

    private static String unescape(String entity) {
        return entity.equals("&apos;") ? "'" : StringEscapeUtils.unescapeHtml4(entity);
    }

    private BadInputException mistake(String cause) {
        return new BadInputException(cause).at("line " + line);
    }
}
