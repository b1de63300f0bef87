package org.backstop.formats.read;

import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;

/**
 * How one table writes its numbers. {@code 2,5} and {@code 1.234,5} speak for themselves, and tell what {@code 1,250}
 * means in the same table. If no number tells, only the separator's usual decimal mark is taken; the other is refused.
 */
final class Notation {
    private static final Pattern DIGITS =
            Pattern.compile("([+-]?[0-9.,][0-9.,' \u202f\u2019]{0,60}(?<=[0-9]))(.{0,20})");
    /** Spreadsheets mark a number that was typed as text in these two ways. */
    private static final Pattern AS_TEXT = Pattern.compile("^(?:'|=\")([0-9][^\"]*+)\"?$");

    private static final Pattern EITHER = Pattern.compile("[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}");
    private static final Pattern FRACTION = Pattern.compile("[+-]?[0-9]*([.,])[0-9]+");
    private static final Pattern GROUPED = Pattern.compile(
            "([+-]?[1-9][0-9]{0,2}([.,' \u202f\u2019])[0-9]{3}(?:\\2[0-9]{3})*)(?:(?!\\2)([.,])([0-9]+))?");

    private final String usualMark;
    private final Set<String> seenMarks = new HashSet<>();

    Notation(char separator) {
        usualMark = separator == ';' ? "," : ".";
    }

    /** Learns from a cell. */
    void observe(String cell) {
        Matcher digits = DIGITS.matcher(AS_TEXT.matcher(cell).replaceFirst("$1"));
        if (digits.matches() && !EITHER.matcher(digits.group(1)).matches()) {
            Matcher fraction = FRACTION.matcher(digits.group(1));
            if (fraction.matches()) {
                seenMarks.add(fraction.group(1));
            }
        }
    }

    /** The cell with a decimal point and without thousands marks. Anything that is no number stays as it is. */
    String plain(String written) {
        String cell = AS_TEXT.matcher(written).replaceFirst("$1");
        Matcher digits = DIGITS.matcher(cell);
        if (!digits.matches()) {
            return cell;
        }
        String number = digits.group(1);
        Matcher fraction = FRACTION.matcher(number);
        if (fraction.matches()) {
            Set<String> marks = seenMarks.isEmpty() ? Set.of(usualMark) : seenMarks;
            if (EITHER.matcher(number).matches() && !marks.equals(Set.of(fraction.group(1)))) {
                if (seenMarks.size() == 1) {
                    return number.replace(fraction.group(1), "") + digits.group(2);
                }
                throw new BadInputException(Names.quote(number) + " could be a fraction or thousands; write " + number
                        + "0 or " + number.replace(fraction.group(1), ""));
            }
            return number.replace(',', '.') + digits.group(2);
        }
        Matcher grouped = GROUPED.matcher(number);
        if (!grouped.matches()) {
            return cell;
        }
        String decimals = grouped.group(4) == null ? "" : "." + grouped.group(4);
        return grouped.group(1).replace(grouped.group(2), "") + decimals + digits.group(2);
    }
}
