package org.backstop.core.text;

/**
 * A mistake in what a user gave us. The message is one line, fit to show as it is: the thing, the cause, the way out.
 */
public class BadInputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    public BadInputException(String message) {
        super(Names.printable(message));
    }

    public BadInputException(String message, Throwable cause) {
        super(Names.printable(message), cause);
    }

    /** The same mistake, with the place (a file, a line, a stream) in front. */
    public BadInputException at(String place) {
        return new BadInputException(place + ": " + getMessage(), this);
    }
}
