package org.backstop.sandbox.onos;

import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Network;
import org.onlab.packet.IpAddress;
import org.onlab.packet.VlanId;
import org.onosproject.net.DefaultHost;
import org.onosproject.net.Host;
import org.onosproject.net.HostId;
import org.onosproject.net.HostLocation;
import org.onosproject.net.host.HostEvent;
import org.onosproject.net.provider.ProviderId;

/** {@link HostService}. The hosts never change. */
public final class Hosts extends Listeners<HostEvent> {
    private final List<Host> hosts = new ArrayList<>();

    public Hosts(Network network) {
        for (Endpoint host : network.hosts()) {
            Set<IpAddress> addresses = host.ip().stream().collect(toSet());
            host.mac()
                    .ifPresent(mac -> hosts.add(new DefaultHost(
                            ProviderId.NONE,
                            HostId.hostId(mac),
                            mac,
                            VlanId.NONE,
                            new HostLocation(host.location(), 0),
                            addresses)));
        }
    }

    public Iterable<Host> getHosts() {
        return hosts;
    }
}
