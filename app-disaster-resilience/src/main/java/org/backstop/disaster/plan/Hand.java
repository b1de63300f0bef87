package org.backstop.disaster.plan;

/** The direction in which a packet turns at each switch while it walks round a face. */
public enum Hand {
    RIGHT,
    LEFT
}
