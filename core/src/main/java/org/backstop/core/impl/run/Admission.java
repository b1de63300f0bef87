package org.backstop.core.impl.run;

import com.google.common.collect.Maps;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Overloads;
import org.backstop.core.scheme.Problem;
import org.backstop.core.scheme.Rebalancing;
import org.backstop.core.scheme.Reservations;
import org.backstop.core.service.Event;
import org.backstop.core.traffic.Stream;
import org.backstop.core.verify.LinkLoads;
import org.onosproject.core.GroupId;

/**
 * Fits one scheme's streams into the room that the links have. It moves the scheme off full links, and refuses a learnt
 * stream, or its new receivers, if that is not enough. A stream that runs is never dropped. For use by one thread.
 */
final class Admission {
    private final String scheme;
    private final LinkBudget budget;
    private final Consumer<Event> log;

    private Map<Stream, String> refused = Map.of();
    /** What the last attempt was up against. */
    private LinkLoads others = LinkLoads.NONE;

    private double excess;
    private boolean postponed;

    Admission(String scheme, LinkBudget budget, Consumer<Event> log) {
        this.scheme = scheme;
        this.budget = budget;
        this.log = log;
    }

    boolean hasPostponed() {
        return postponed;
    }

    /** Whether it is worth trying again for the same problem, because the room has changed or there was no time. */
    boolean deservesAnotherTurn(Deployment latest) {
        LinkLoads now = budget.ofOthers(scheme);
        return (postponed || !now.equals(others))
                && (!refused.isEmpty()
                        || (!latest.loads().isEmpty()
                                && Overloads.of(latest, now).excess() > 0));
    }

    /** By the stream as it was asked for, why the last call refused it. */
    Map<Stream, String> refused() {
        return refused;
    }

    /**
     * Verified, or else it throws {@link BadInputException}.
     *
     * @param running the deployment in force, or null
     * @param urgent whether streams are unprotected meanwhile, so that moving off full links must wait for the next
     * call
     * @param deploy plans, compiles and verifies a problem as the successor of a deployment
     */
    Deployment admit(
            Problem problem,
            Deployment running,
            boolean urgent,
            BiFunction<Problem, Deployment, Deployment> deploy,
            Predicate<GroupId> blockedGroups) {
        Deployment next = deploy.apply(problem, running);
        if (!problem.reservations().equals(Reservations.NONE) && Rebalancing.isWorse(next, running)) {
            Deployment free = deploy.apply(problem.with(Reservations.NONE), next);
            next = Rebalancing.isWorse(next, free) ? free : next;
        }
        if (next.loads().isEmpty()) {
            postponed = false;
            refused = Map.of();
            budget.publish(scheme, LinkLoads.NONE);
            return next;
        }
        synchronized (budget) {
            LinkLoads now = budget.ofOthers(scheme);
            if (!urgent
                    && (postponed
                            || !now.equals(others)
                            || Overloads.of(next, now).excess() != excess)) {
                next = Rebalancing.of(next, now, blockedGroups);
            }
            postponed = urgent;
            others = now;
            excess = Overloads.of(next, now).excess();
            Refusals refusals = new Refusals(running, refused.keySet());
            while (refusals.addFor(next, now)) {
                next = deploy.apply(next.problem().with(refusals.admitted(problem.streams())), next);
            }
            Maps.filterKeys(refusals.reasons, stream -> !refused.containsKey(stream))
                    .forEach((stream, why) -> log.accept(Event.of(Event.Type.REFUSED, stream.name(), why)));
            refused = refusals.reasons;
            budget.publish(scheme, next.loads());
            return next;
        }
    }
}
