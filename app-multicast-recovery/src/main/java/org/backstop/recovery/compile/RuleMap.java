package org.backstop.recovery.compile;

import static com.google.common.base.Preconditions.checkState;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.backstop.core.net.Switch;

/**
 * The paper's {@code rule_map} (section 1.3.4): the rules in the switches, each with the number of trees that use it. A
 * rule is garbage once the last of them lets go. Not safe for several threads while it changes.
 */
public final class RuleMap {
    private final Map<Step, Integer> references;
    private final Map<Switch, Integer> load;

    public RuleMap() {
        this.references = new LinkedHashMap<>();
        this.load = new HashMap<>();
    }

    /** A copy. */
    public RuleMap(RuleMap other) {
        this.references = new LinkedHashMap<>(other.references);
        this.load = new HashMap<>(other.load);
    }

    /** Adds a reference to each rule, and returns how many of them are new. */
    public int retain(Collection<Step> steps) {
        int before = size();
        for (Step step : steps) {
            if (references.merge(step, 1, Integer::sum) == 1) {
                load.merge(step.at, 1, Integer::sum);
            }
        }
        return size() - before;
    }

    /** Drops a reference to each rule, and returns how many of them nobody uses any more. */
    public int release(Collection<Step> steps) {
        int before = size();
        for (Step step : steps) {
            checkState(contains(step), "a rule on %s is released more often than it was retained", step.at);
            if (references.computeIfPresent(step, (same, count) -> count == 1 ? null : count - 1) == null) {
                load.merge(step.at, -1, Integer::sum);
            }
        }
        return before - size();
    }

    public boolean contains(Step step) {
        return references.containsKey(step);
    }

    public Set<Step> steps() {
        return Collections.unmodifiableSet(references.keySet());
    }

    public int size() {
        return references.size();
    }

    /** The number of rules on one switch. */
    public int load(Switch at) {
        return load.getOrDefault(at, 0);
    }
}
