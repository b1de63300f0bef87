package org.backstop.membership.impl;

import org.backstop.core.service.ExtensionService;
import org.backstop.core.service.StatusService;
import org.backstop.core.service.StreamService;
import org.backstop.core.service.StreamSupplyService;
import org.backstop.core.service.VerificationService;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.device.DeviceService;
import org.onosproject.net.flow.FlowRuleService;
import org.onosproject.net.intent.IntentService;
import org.onosproject.net.packet.PacketService;
import org.onosproject.store.cluster.messaging.ClusterCommunicationService;

/** The services of core and of ONOS that the app uses. */
@SuppressWarnings("deprecation") // mcast-join and /onos/v1/mcast still use the old route service
public final class Services {
    public ApplicationId appId;
    public StreamService streamService;
    public StatusService statusService;
    public VerificationService verificationService;
    public ExtensionService extensionService;
    public StreamSupplyService supply;
    public ClusterCommunicationService cluster;
    public DeviceService devices;
    public FlowRuleService flows;
    public IntentService intents;
    public org.onosproject.net.mcast.MulticastRouteService routes;
    public PacketService packets;
}
