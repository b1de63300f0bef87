package org.backstop.core.impl;

import java.util.List;
import java.util.function.Function;
import org.onosproject.app.ApplicationService;
import org.onosproject.cfg.ComponentConfigService;
import org.onosproject.cluster.ClusterService;
import org.onosproject.cluster.LeadershipService;
import org.onosproject.core.CoreService;
import org.onosproject.net.DeviceId;
import org.onosproject.net.config.NetworkConfigRegistry;
import org.onosproject.net.device.DeviceService;
import org.onosproject.net.flow.FlowRuleService;
import org.onosproject.net.group.Group;
import org.onosproject.net.group.GroupService;
import org.onosproject.net.host.HostService;
import org.onosproject.net.link.LinkService;
import org.onosproject.net.packet.PacketService;
import org.onosproject.store.service.StorageService;

/** The services of ONOS that core uses. */
final class Onos {
    ApplicationService applications;
    ClusterService cluster;
    ComponentConfigService components;
    CoreService core;
    DeviceService devices;
    FlowRuleService flows;
    GroupService groups;
    Function<DeviceId, Iterable<Group>> unclaimedGroups = device -> List.of();
    HostService hosts;
    LeadershipService leadership;
    LinkService links;
    NetworkConfigRegistry netcfg;
    PacketService packets;
    StorageService storage;
}
