package org.backstop.membership.learn;

/** What a switch drops for a while from a port that is over a limit. Running streams pass either. */
public enum Mute {
    /** IGMP and MLD. */
    REPORTS,
    /** Packets of senders that are not known yet. */
    SENDERS
}
