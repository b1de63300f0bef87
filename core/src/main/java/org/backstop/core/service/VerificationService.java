package org.backstop.core.service;

import static java.util.stream.Collectors.toList;

import java.util.List;
import java.util.Optional;
import org.backstop.core.program.Program;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Overloads;
import org.backstop.core.scheme.Scheme;

/** The schemes with their verified plans and Programs. It works on every node of a cluster, and from any thread. */
public interface VerificationService {
    /** The active schemes. */
    List<Scheme<?>> schemes();

    /** A scheme's current plan, Program and verifier; empty if it has none. */
    Optional<Deployment> deployment(String scheme);

    /** The rules and groups that a scheme wants in the switches now: its Program with any reaction to failures. */
    Program program(String scheme);

    /** The part of {@link #program} that ONOS does not hold as it should, on switches with a control connection. */
    Program notInstalled(String scheme);

    /**
     * Plans all streams as if they were new, instead of leaving routes where failures and edits have put them.
     *
     * @throws BadInputException unless this node is the writer
     */
    default void planAfresh() {
        throw new UnsupportedOperationException();
    }

    /** The deployments of all schemes that have one. */
    default List<Deployment> deployments() {
        return schemes().stream()
                .flatMap(scheme -> deployment(scheme.name()).stream())
                .collect(toList());
    }

    /** What the streams of all schemes together put on the links. */
    default Overloads overloads() {
        return Overloads.of(deployments());
    }
}
