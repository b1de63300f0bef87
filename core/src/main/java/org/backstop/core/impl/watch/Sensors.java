package org.backstop.core.impl.watch;

import org.backstop.core.net.Arc;
import org.backstop.core.net.Switch;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.Link;
import org.onosproject.net.Port;
import org.onosproject.net.device.DeviceService;
import org.onosproject.net.link.LinkService;

/** What can be seen of switches, ports and links at this moment. */
public interface Sensors {
    /** For how many milliseconds the switch has had its control connection; negative if it has none. */
    long connectedFor(Switch at);

    boolean isEnabled(ConnectPoint port);

    /** Whether any port of the switch is enabled. */
    boolean hasEnabledPort(Switch at);

    /** Whether discovery packets cross the arc. */
    boolean isDiscovered(Arc arc);

    /** ONOS's view. */
    static Sensors of(DeviceService devices, LinkService links) {
        return new Sensors() {
            @Override
            public long connectedFor(Switch at) {
                // ONOS disables the ports of a switch that it has lost before it calls the switch unavailable. Only its
                // local status changes earlier.
                boolean connected = devices.isAvailable(at.id())
                        && !devices.localStatus(at.id()).startsWith("disconnected");
                return connected
                        ? Math.max(0, System.currentTimeMillis() - devices.getLastUpdatedInstant(at.id()))
                        : -1;
            }

            @Override
            public boolean isEnabled(ConnectPoint point) {
                Port port = devices.getPort(point);
                return port != null && port.isEnabled();
            }

            @Override
            public boolean hasEnabledPort(Switch at) {
                return devices.getPorts(at.id()).stream().anyMatch(Port::isEnabled);
            }

            @Override
            public boolean isDiscovered(Arc arc) {
                Link link = links.getLink(arc.from(), arc.to());
                return link != null && link.state() == Link.State.ACTIVE;
            }
        };
    }
}
