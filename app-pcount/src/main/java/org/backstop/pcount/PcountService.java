package org.backstop.pcount;

import java.util.List;
import java.util.function.Consumer;
import org.backstop.core.text.Table;
import org.backstop.pcount.plan.Watch;

/** Packet loss per link. It works on every node of a cluster, and from any thread. */
public interface PcountService {
    List<Watch> watches();

    /**
     * Starts a watch, or replaces the one on the same thing.
     *
     * @return the watch as it was stored
     * @throws BadInputException if it names something that the network lacks, in which case nothing changes
     */
    Watch watch(Watch watch);

    /**
     * Ends the watch on the same thing, and with it the alarms that it raised.
     *
     * @throws BadInputException if there is none
     */
    void unwatch(Watch watch);

    void unwatchAll();

    /** The last window and the totals of everything that is measured, and why the rest is not. */
    Table loss();

    /** The latest windows of each link and path, oldest first. */
    Table history();

    /** The present alarms and the latest past ones, oldest first. */
    Table alarms();

    /**
     * Hears of windows and verdicts while this node is Backstop's writer, on the measuring thread. It must not block.
     */
    void addListener(Consumer<LossEvent> listener);

    void removeListener(Consumer<LossEvent> listener);
}
