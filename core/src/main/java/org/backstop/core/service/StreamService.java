package org.backstop.core.service;

import java.util.Collection;
import java.util.function.UnaryOperator;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;

/** The streams that the operator has declared. It works on every node of a cluster, and from any thread. */
public interface StreamService {
    /** The operator's document. {@link StatusService#status()} also lists the streams that apps have handed in. */
    Traffic traffic();

    /**
     * Declares a stream. One without a scheme gets the first active scheme for its kind.
     *
     * @return the stream as it was stored
     * @throws BadInputException if it is mistaken, in which case nothing changes
     */
    StreamSpec add(StreamSpec spec);

    /** Removes all of the named streams or, if one does not exist, none. */
    void remove(Collection<String> names);

    /**
     * Changes the traffic document in one step, which no other edit can cross. {@link StreamEdits} has the usual ones.
     *
     * @throws BadInputException if the result is mistaken, in which case nothing changes
     */
    default void edit(UnaryOperator<Traffic> change) {
        throw new UnsupportedOperationException("this service cannot edit traffic in place");
    }
}
