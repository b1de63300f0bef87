package org.backstop.core.service;

import com.google.common.collect.ImmutableList;
import java.util.List;

/** How one scheme is doing. */
public final class SchemeStatus {
    /** What it is at. */
    public enum State {
        /** It has no streams. */
        IDLE,
        PLANNING,
        INSTALLING,
        ACTIVE,
        /** Something has failed, and the next plan is still to come. */
        RECOVERING,
        /** Its latest plan could not be made, verified or installed. The last good one stays. */
        BLOCKED
    }

    private final String name;
    private final State state;
    private final String problem;
    private final int rules;
    private final int groups;
    private final List<String> notes;

    public SchemeStatus(String name, State state, String problem, int rules, int groups, List<String> notes) {
        this.name = name;
        this.state = state;
        this.problem = problem;
        this.rules = rules;
        this.groups = groups;
        this.notes = ImmutableList.copyOf(notes);
    }

    public String name() {
        return name;
    }

    public State state() {
        return state;
    }

    /** Why it is blocked; empty if it is not. */
    public String problem() {
        return problem;
    }

    public int rules() {
        return rules;
    }

    public int groups() {
        return groups;
    }

    /** The plan's advice. */
    public List<String> notes() {
        return notes;
    }
}
