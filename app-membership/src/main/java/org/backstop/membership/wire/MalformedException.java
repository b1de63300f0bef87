package org.backstop.membership.wire;

/** A frame says that it is IGMP or MLD, and breaks that protocol's rules. */
public final class MalformedException extends Exception {
    private static final long serialVersionUID = 1L;

    /** Without a stack trace, since a host decides how often this is thrown. */
    MalformedException(String cause) {
        super(cause, null, false, false);
    }
}
