package org.backstop.core.service;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.backstop.core.traffic.StreamSpec;

/**
 * Lets an app hand in streams that the operator has not declared. Core protects them like declared ones, and keeps
 * them over a restart or a change of writer, but never writes them into the traffic document. They stay until the app
 * takes them back, which it should do in its deactivation hook.
 *
 * <p>A stream that is handed in gives way to a declared one that has its name or takes its packets, and a
 * {@linkplain #LEARNT learnt} one to those of every other origin.
 */
public interface StreamSupplyService {
    /** The origin of groups that hosts have joined. */
    String LEARNT = "learnt";

    /**
     * Replaces all streams of one origin. It does not wait for the switches or the cluster.
     *
     * @param origin a word in lower case that only this app uses, and that status shows beside each stream
     * @return false if nothing was done, because this node is not {@linkplain StatusService#isWriter the writer}
     */
    boolean supply(String origin, Collection<StreamSpec> streams);

    /** What was last handed in under that origin, on any node and before any restart. */
    List<StreamSpec> supplied(String origin);

    /** By name, why a stream that was handed in gives way to another. Status does not list these. */
    Map<String, String> overridden();
}
