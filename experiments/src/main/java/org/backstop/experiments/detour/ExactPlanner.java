package org.backstop.experiments.detour;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.auto.service.AutoService;
import com.google.common.collect.ImmutableMap;
import com.google.common.primitives.Ints;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.detour.DetourScheme;
import org.backstop.detour.plan.DetourPlan;
import org.backstop.detour.plan.LoadedPlan;
import org.backstop.experiments.OfflinePlanner;

/** Offers {@code --set solver=exact}, and writes plans in the form that ONOS loads. */
@AutoService(OfflinePlanner.class)
public final class ExactPlanner implements OfflinePlanner {
    static final String SOLVER = "solver";
    static final String TIME_LIMIT = "timeLimitSeconds";
    static final int LONGEST_LIMIT = 1_000_000;

    @Override
    public String scheme() {
        return DetourScheme.NAME;
    }

    @Override
    public Map<String, String> parameters() {
        return ImmutableMap.of(SOLVER, "fast", TIME_LIMIT, "600");
    }

    @Override
    public Scheme<?> replace(Scheme<?> scheme, Map<String, String> parameters) {
        Integer seconds = Ints.tryParse(parameters.get(TIME_LIMIT));
        if (seconds == null || seconds < 1 || seconds > LONGEST_LIMIT) {
            throw new BadInputException("setting " + TIME_LIMIT + " must be a whole number from 1 to " + LONGEST_LIMIT
                    + ", not " + Names.quote(parameters.get(TIME_LIMIT)));
        }
        switch (Names.fold(parameters.get(SOLVER))) {
            case "fast":
                return scheme;
            case "exact":
                return new DetourScheme(new MilpSolver(Duration.ofSeconds(seconds)));
            default:
                throw new BadInputException("setting " + SOLVER + " must be one of fast, exact, not "
                        + Names.quote(parameters.get(SOLVER)));
        }
    }

    @Override
    public Optional<JsonNode> save(Deployment deployment) {
        return Optional.of(LoadedPlan.save((DetourPlan) deployment.plan()));
    }
}
