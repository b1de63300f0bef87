package org.backstop.core.scheme;

import java.util.List;
import org.backstop.core.edge.Edge;
import org.backstop.core.edge.Transport;
import org.backstop.core.net.Failure;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.traffic.Stream;

/**
 * A scheme that writes transport only, and leaves the edge to core. It carries every kind of stream under every
 * encapsulation. A plain {@link Scheme}, as in release 1.0.0, writes its own edge and is given IPv4 streams only.
 *
 * @param <P> the scheme's kind of plan
 */
public interface TransportScheme<P extends Plan> extends Scheme<P> {
    /** The streams of the problem that the plan was made for. */
    List<Stream> streams(P plan);

    /** Writes the plan's rules and groups for the streams that the transport {@linkplain Transport#carries carries}. */
    void compile(P plan, Transport transport);

    @Override
    default void compile(P plan, ProgramBuilder program) {
        new Edge(streams(plan), program.layout()).write(program, transport -> compile(plan, transport));
    }

    /** As {@link #react(Plan, Failure, ProgramBuilder)}, for the streams that the transport carries. */
    void react(P plan, Failure failure, Transport patch);

    @Override
    default void react(P plan, Failure failure, ProgramBuilder patch) {
        new Edge(streams(plan), patch.layout()).write(patch, transport -> react(plan, failure, transport));
    }
}
