package org.backstop.membership.learn;

import java.util.Set;
import org.backstop.core.net.Network;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;

/** The edge of the network at one moment. */
public final class Ports {
    private final Network network;
    private final Set<DeviceId> heard;
    private final Set<ConnectPoint> up;

    /**
     * A view of the edge.
     *
     * @param heard the switches whose reports would reach the controller
     * @param up the ports that are up
     */
    public Ports(Network network, Set<DeviceId> heard, Set<ConnectPoint> up) {
        this.network = network;
        this.heard = Set.copyOf(heard);
        this.up = Set.copyOf(up);
    }

    /** Whether hosts can be on that port of that network. */
    public static boolean isEdge(Network network, ConnectPoint port) {
        return !port.port().isLogical()
                && network.findSwitch(port.deviceId()).isPresent()
                && network.cableAt(port).isEmpty();
    }

    boolean isEdge(ConnectPoint port) {
        return isEdge(network, port);
    }

    boolean isHeard(ConnectPoint port) {
        return heard.contains(port.deviceId());
    }

    Set<ConnectPoint> up() {
        return up;
    }

    /** Such as {@code Seattle/1}. */
    String nameOf(ConnectPoint port) {
        return network.findSwitch(port.deviceId())
                .map(at -> at.name() + "/" + port.port())
                .orElse(port.toString());
    }
}
