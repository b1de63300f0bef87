package org.backstop.core.scheme;

import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.verify.LinkLoads;
import org.onosproject.core.GroupId;

/** Plans a scheme again so that its routes and backups fit beside those of the other schemes, where there is room. */
public final class Rebalancing {
    /** Each round plans all the scheme's streams, and may find that they now overload another link. */
    private static final int MOST_ROUNDS = 4;

    private Rebalancing() {}

    /** The deployments in their order, each after it has had its turn beside the others. */
    public static List<Deployment> ofAll(List<Deployment> deployments) {
        List<Deployment> all = new ArrayList<>(deployments);
        for (int turn = 0; turn < all.size(); turn++) {
            Deployment own = all.remove(turn);
            all.add(
                    turn,
                    of(own, all.stream().map(Deployment::loads).reduce(LinkLoads.NONE, LinkLoads::plus), id -> false));
        }
        return all;
    }

    /** A verified successor with less overload that falls short in nothing else; or the deployment itself. */
    public static Deployment of(Deployment deployment, LinkLoads others, Predicate<GroupId> blockedGroups) {
        if (deployment.loads().isEmpty()) {
            return deployment;
        }
        Overloads overloads = Overloads.of(deployment, others);
        double least = overloads.excess();
        if (least == 0) {
            return deployment;
        }
        Map<Arc, Double> taken = new HashMap<>();
        deployment
                .problem()
                .actualNetwork()
                .arcs()
                .forEach(arc -> taken.put(arc, others.worst(arc).mbps()));
        taken.values().removeIf(mbps -> mbps == 0);
        Set<Cable> avoided = new LinkedHashSet<>();
        Deployment best = deployment;
        Deployment last = deployment;
        for (int round = 0; round < MOST_ROUNDS && least > 0; round++) {
            // A planner that knows capacities moves no more than it must, so it is first told only those.
            if ((round > 0 || taken.isEmpty()) && !avoided.addAll(crowded(last, overloads))) {
                break;
            }
            last = Deployment.of(
                    deployment.scheme(),
                    deployment.problem().with(new Reservations(taken, avoided)),
                    deployment.layout(),
                    deployment.instrument(),
                    null,
                    deployment.program(),
                    blockedGroups);
            overloads = Overloads.of(last, others);
            if (overloads.excess() < least
                    && last.broken(last.verifySingles()).isEmpty()
                    && !isWorse(last, deployment)) {
                best = last;
                least = overloads.excess();
            }
        }
        return best;
    }

    /** The overloaded cables that the deployment has a share in. */
    private static List<Cable> crowded(Deployment deployment, Overloads overloads) {
        return overloads.all().stream()
                .filter(load -> deployment.loads().mbps(load.arc(), load.failure()) > 0)
                .map(load -> load.arc().cable())
                .collect(toList());
    }

    /**
     * Whether the one falls short for a stream that the other serves well. Dropping a stream is no way to make room.
     */
    public static boolean isWorse(Deployment one, Deployment other) {
        return !troubled(other, gap -> true).containsAll(troubled(one, gap -> true))
                || !troubled(other, gap -> gap.excuses(Failure.NONE))
                        .containsAll(troubled(one, gap -> gap.excuses(Failure.NONE)));
    }

    private static Set<String> troubled(Deployment deployment, Predicate<Gap> counts) {
        return deployment.gaps(deployment.verifySingles()).stream()
                .filter(counts)
                .map(Gap::stream)
                .collect(toSet());
    }
}
