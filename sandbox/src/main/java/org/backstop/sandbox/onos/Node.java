package org.backstop.sandbox.onos;

import java.util.List;
import java.util.Set;
import org.onlab.packet.Ip4Address;
import org.onosproject.cluster.ControllerNode;
import org.onosproject.cluster.DefaultControllerNode;
import org.onosproject.cluster.Leader;
import org.onosproject.cluster.Leadership;
import org.onosproject.cluster.LeadershipEvent;
import org.onosproject.cluster.NodeId;

/** {@link ClusterService} and {@link LeadershipService} of a cluster of one. */
public final class Node extends Listeners<LeadershipEvent> {
    private final ControllerNode self =
            new DefaultControllerNode(NodeId.nodeId("sandbox"), Ip4Address.valueOf(0x7f000001));

    public ControllerNode getLocalNode() {
        return self;
    }

    public Set<ControllerNode> getNodes() {
        return Set.of(self);
    }

    public Leadership runForLeadership(String topic) {
        return new Leadership(topic, new Leader(self.id(), 1, 0), List.of(self.id()));
    }

    public void withdraw(String topic) {}
}
