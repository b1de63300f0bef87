package org.backstop.core.service;

import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.backstop.core.program.Program;
import org.onosproject.core.GroupId;

/** Writes one app's Programs to the switches. Nothing else does. For use by one thread; its methods block. */
public interface Installer {
    /** The switches refused something, or did not answer in time. The message names the switch and the cause. */
    class InstallException extends Exception {
        private static final long serialVersionUID = 1L;

        public InstallException(String message) {
            super(message);
        }
    }

    /** What has been written and not yet removed. */
    Program installed();

    /**
     * Writes what the target has and the switches lack: groups first, then rules stage by stage. Nothing is removed.
     *
     * @param overtaken completes when the target is out of date; the installer then stops at the next step
     * @return false if it was overtaken
     */
    boolean make(Program target, CompletableFuture<?> overtaken) throws InstallException;

    /**
     * Removes what the target lacks: rules from the highest stage down, with time for packets under way, then groups.
     *
     * @return false if it was overtaken
     */
    boolean sweep(Program target, CompletableFuture<?> overtaken) throws InstallException;

    /** Make, then break. */
    default void install(Program target) throws InstallException {
        make(target, new CompletableFuture<>());
        sweep(target, new CompletableFuture<>());
    }

    /** Whether a group id is best not given to a new group, because ONOS still has an old one under it. */
    Predicate<GroupId> blockedGroups();
}
