package org.backstop.workbench.install;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.google.common.util.concurrent.Uninterruptibles;
import java.util.concurrent.TimeUnit;
import org.backstop.core.text.BadInputException;

/**
 * Core's property {@code upgrading}. While it is set, core leaves the switches as they are, even when an app is
 * removed. ONOS keeps the value while core itself is replaced.
 */
final class RuleHold {
    private static final String CORE = "org.backstop.core.impl.BackstopManager";
    private static final String PROPERTY = "upgrading";
    private static final long POLL_MS = 100;
    private static final int POLLS = 100;
    /** Only one node of a cluster can be asked, and the others hear of a property from the store. */
    private static final long OTHER_NODES_MS = 1_000;

    private final OnosRest rest;

    RuleHold(OnosRest rest) {
        this.rest = rest;
    }

    /** Whether a core runs that cannot hold its rules, as that of release 1.0.0 cannot. */
    boolean isUnsupported() {
        return properties().isObject() && !properties().has(PROPERTY);
    }

    /** Does nothing unless a core runs that has the property. */
    void set(boolean on) {
        if (!differs(on)) {
            return;
        }
        OnosRest.Answer answer = rest.post(
                "configuration/" + CORE, JsonNodeFactory.instance.objectNode().put(PROPERTY, String.valueOf(on)));
        for (int i = 0; differs(on); i++) {
            if (!answer.isFine() || i == POLLS) {
                throw new BadInputException(
                        "ONOS does not set core's property " + PROPERTY + " to " + on + " (" + answer + ")");
            }
            Uninterruptibles.sleepUninterruptibly(POLL_MS, TimeUnit.MILLISECONDS);
        }
        if (on && rest.get("cluster").path("nodes").size() > 1) {
            Uninterruptibles.sleepUninterruptibly(OTHER_NODES_MS, TimeUnit.MILLISECONDS);
        }
    }

    private boolean differs(boolean on) {
        JsonNode value = properties().path(PROPERTY);
        return !value.isMissingNode() && Boolean.parseBoolean(value.asText()) != on;
    }

    private JsonNode properties() {
        return rest.get("configuration").path(CORE);
    }
}
