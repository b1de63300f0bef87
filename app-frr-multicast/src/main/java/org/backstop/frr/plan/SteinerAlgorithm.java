package org.backstop.frr.plan;

import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;

/** A way to join some switches by a cheap tree. */
interface SteinerAlgorithm {
    /**
     * Finds a tree whose leaves are all terminals.
     *
     * @param terminals at least one, all connected by cables of finite weight
     * @param weight not negative, the same in both directions, and infinite for what must not be used
     */
    Set<Cable> connect(Network network, List<Switch> terminals, ToDoubleFunction<Arc> weight);
}
