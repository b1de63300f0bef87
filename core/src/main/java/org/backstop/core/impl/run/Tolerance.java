package org.backstop.core.impl.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.backstop.core.net.Failure;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.verify.Finding;
import org.backstop.core.verify.LinkSets;

/** Verifies a plan's claim to survive several link failures at once, a few sets at a time, while it is installed. */
final class Tolerance {
    /** Of each size. */
    private static final int MOST_SETS = 5_000;

    private static final int SETS_A_STEP = 100;

    private final Deployment deployment;
    private final int claimed;
    private int verified = 1;
    private LinkSets sets;
    private int tried;
    private final List<String> evidence = new ArrayList<>();
    private volatile String note = "";
    private volatile boolean done;

    Tolerance(Deployment deployment) {
        this.deployment = deployment;
        this.claimed = deployment.problem().streams().isEmpty()
                ? 1
                : Math.min(
                        deployment.plan().toleratedLinks(),
                        deployment.problem().network().cables().size());
        this.done = claimed <= 1;
        this.note = done ? "" : "failures of " + claimed + " links at once are still being verified";
    }

    /** To be called by one thread until it is done. */
    void advance() {
        if (sets == null) {
            sets = LinkSets.of(deployment.problem().network(), verified + 1, Optional.of(MOST_SETS), MOST_SETS, 1);
            tried = 0;
        }
        List<Failure> all = sets.inOnePiece();
        List<Failure> some = all.subList(tried, Math.min(all.size(), tried + SETS_A_STEP));
        tried += some.size();
        List<Finding> found = deployment.verifier().verify(some).findings(true);
        if (!found.isEmpty()) {
            finish("; not " + (verified + 1) + ", as there is " + found.get(0));
        } else if (tried == all.size()) {
            evidence.add(sets.toString());
            sets = null;
            if (++verified == claimed) {
                finish("");
            }
        }
    }

    private void finish(String limit) {
        note = "the switches alone survive "
                + (verified == 1
                        ? "1 link failure"
                        : verified + " link failures at once that leave the network in one piece (verified on "
                                + String.join(" and ", evidence) + ")")
                + limit;
        done = true;
    }

    boolean isDone() {
        return done;
    }

    /** What has been verified; nothing for a plan that claims single failures only. */
    List<String> notes() {
        return note.isEmpty() ? List.of() : List.of(note);
    }
}
