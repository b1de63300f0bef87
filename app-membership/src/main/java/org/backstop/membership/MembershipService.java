package org.backstop.membership;

import org.backstop.core.text.Table;

/** What the app has learnt and follows. All but {@link #followed()} answer on the writer only. */
public interface MembershipService {
    /** Each group that the hosts on a port have joined. */
    Table members();

    /** Each sender to a learnt group, whether it has receivers or not. */
    Table senders();

    /** How much state there is, and how many reports were taken, malformed or refused. */
    Table counters();

    /** Each followed route and intent with its streams, or the reason why it is left alone. */
    Table followed();
}
