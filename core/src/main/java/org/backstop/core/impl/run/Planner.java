package org.backstop.core.impl.run;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.service.Event;
import org.backstop.core.text.BadInputException;
import org.onosproject.core.GroupId;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Plans and verifies for one scheme, on a thread of its own, so that a long plan never delays a reaction. */
final class Planner {
    private static final Logger LOG = LoggerFactory.getLogger(Planner.class);

    private final Scheme<?> scheme;
    private final Supplier<Situation> situation;
    private final Supplier<Predicate<GroupId>> blockedGroups;
    private final Consumer<Event> log;
    private final Runnable done;
    private final LinkBudget budget;
    private final Worker worker;
    private final Worker verifying;
    private final Admission admission;
    private final AtomicInteger roomChanges = new AtomicInteger();
    private volatile int roomSeen;

    private final AtomicInteger afreshWanted = new AtomicInteger();
    private volatile int afreshDone;
    private volatile Verified latest;
    private volatile Situation answered;
    private volatile String problem = "";
    /** The last interim plan whose successor was asked for, and whether that is yet to be made. */
    private volatile Verified outgrown;

    private final AtomicBoolean stepDue = new AtomicBoolean();

    Planner(
            Scheme<?> scheme,
            Supplier<Situation> situation,
            Supplier<Predicate<GroupId>> blockedGroups,
            LinkBudget budget,
            Consumer<Event> log,
            Runnable done) {
        this.scheme = scheme;
        this.situation = situation;
        this.blockedGroups = blockedGroups;
        this.log = log;
        this.done = done;
        this.worker = new Worker(scheme.name() + "-planner", this::plan);
        this.verifying = new Worker(scheme.name() + "-verifier", this::verifyTolerance);
        this.admission = new Admission(scheme.name(), budget, log);
        this.budget = budget;
        budget.join(scheme.name(), this::reviewRoom);
    }

    /** Not while a plan is to come anyway: that one must wait its time. */
    private void reviewRoom() {
        roomChanges.incrementAndGet();
        if (situation.get().sameProgram(answered)) {
            worker.wakeWithin(0);
        }
    }

    private void verifyTolerance() {
        Verified last = latest;
        if (!last.tolerance.isDone()) {
            last.tolerance.advance();
            verifying.wakeWithin(0);
        }
    }

    /** Plans within that time, for the situation as it then is. */
    void planWithin(long millis) {
        worker.wakeWithin(millis);
    }

    /** Plans at once, keeping no route merely because it is in use. */
    void planAfresh() {
        afreshWanted.incrementAndGet();
        worker.wakeWithin(0);
    }

    /** That plan is in the switches. If it is an interim one, the next is due. */
    void installed(Verified plan) {
        if (plan != null
                && plan == latest
                && plan != outgrown
                && plan.deployment.plan().isInterim()) {
            outgrown = plan;
            stepDue.set(true);
            planWithin(0);
        }
    }

    private void plan() {
        Situation now = situation.get();
        int wanted = afreshWanted.get();
        int room = roomChanges.get();
        if (stepDue.getAndSet(false)
                || wanted != afreshDone
                || !now.sameProgram(answered)
                || (room != roomSeen && latest != null && admission.deservesAnotherTurn(latest.deployment))) {
            plan(now, wanted != afreshDone);
            afreshDone = wanted;
            done.run();
        }
        roomSeen = room;
        if (roomChanges.get() != room) {
            reviewRoom();
        }
    }

    private void plan(Situation now, boolean afresh) {
        try {
            latest = Verified.plan(scheme, now, latest, afresh || now.starting, admission, blockedGroups.get());
            problem = "";
            verifying.wakeWithin(0);
            if (admission.hasPostponed()) {
                roomChanges.incrementAndGet();
            }
        } catch (BadInputException e) {
            refuse(e.getMessage());
        } catch (RuntimeException e) {
            LOG.error("{} could not plan", scheme.name(), e);
            refuse("the planner failed, and ONOS's log has the details: " + e);
        }
        answered = now;
    }

    private void refuse(String why) {
        if (!why.equals(problem)) {
            log.accept(Event.of(Event.Type.REFUSED, scheme.name(), why));
        }
        problem = why;
    }

    /** The last plan that passed; null if there is none. */
    Verified latest() {
        return latest;
    }

    boolean hasAnswered(Situation now) {
        Verified last = latest;
        return afreshDone == afreshWanted.get()
                && roomSeen == roomChanges.get()
                && now.sameProgram(answered)
                && (last == null
                        || !problem.isEmpty()
                        || !last.deployment.plan().isInterim());
    }

    /** Why the last attempt failed; empty if it did not. */
    String problem() {
        return problem;
    }

    void stop() {
        worker.close();
        verifying.close();
        budget.leave(scheme.name());
    }
}
