package org.backstop.core.impl;

import java.util.Map;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.service.BackstopService;
import org.backstop.core.service.ExtensionService;
import org.backstop.core.service.LinkHealthService;
import org.backstop.core.service.StatusService;
import org.backstop.core.service.StreamService;
import org.backstop.core.service.StreamSupplyService;
import org.backstop.core.service.VerificationService;
import org.onosproject.app.ApplicationService;
import org.onosproject.cfg.ComponentConfigService;
import org.onosproject.cluster.ClusterService;
import org.onosproject.cluster.LeadershipService;
import org.onosproject.core.CoreService;
import org.onosproject.net.config.NetworkConfigRegistry;
import org.onosproject.net.device.DeviceService;
import org.onosproject.net.flow.FlowRuleService;
import org.onosproject.net.group.GroupService;
import org.onosproject.net.group.GroupStore;
import org.onosproject.net.host.HostService;
import org.onosproject.net.link.LinkService;
import org.onosproject.net.packet.PacketService;
import org.onosproject.store.service.StorageService;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Core's component. Its properties are in BackstopManager.cfgdef. */
@SuppressWarnings("deprecation") // it is also the front of release 1.0.0
@Component(
        immediate = true,
        service = {
            BackstopService.class,
            StreamService.class,
            StatusService.class,
            VerificationService.class,
            ExtensionService.class,
            LinkHealthService.class,
            StreamSupplyService.class
        })
public class BackstopManager extends Backstop {
    @Reference
    protected ApplicationService applicationService;

    @Reference
    protected ClusterService clusterService;

    @Reference
    protected ComponentConfigService componentConfigService;

    @Reference
    protected CoreService coreService;

    @Reference
    protected DeviceService deviceService;

    @Reference
    protected FlowRuleService flowRuleService;

    @Reference
    protected GroupService groupService;

    /** Only the store lists the groups that a switch has and ONOS does not. */
    @Reference(cardinality = ReferenceCardinality.OPTIONAL)
    protected GroupStore groupStore;

    @Reference
    protected HostService hostService;

    @Reference
    protected LeadershipService leadershipService;

    @Reference
    protected LinkService linkService;

    @Reference
    protected NetworkConfigRegistry networkConfigRegistry;

    @Reference
    protected PacketService packetService;

    @Reference
    protected StorageService storageService;

    @Activate
    protected void activate(Map<String, Object> properties) {
        componentConfigService.registerProperties(BackstopManager.class);
        Onos onos = new Onos();
        onos.applications = applicationService;
        onos.cluster = clusterService;
        onos.components = componentConfigService;
        onos.core = coreService;
        onos.devices = deviceService;
        onos.flows = flowRuleService;
        onos.groups = groupService;
        if (groupStore != null) {
            onos.unclaimedGroups = groupStore::getExtraneousGroups;
        }
        onos.hosts = hostService;
        onos.leadership = leadershipService;
        onos.links = linkService;
        onos.netcfg = networkConfigRegistry;
        onos.packets = packetService;
        onos.storage = storageService;
        start(onos, properties);
    }

    @Modified
    protected void modified(Map<String, Object> properties) {
        configure(properties);
    }

    @Deactivate
    protected void deactivate() {
        stop();
        componentConfigService.unregisterProperties(BackstopManager.class, false);
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC, updated = "addScheme")
    protected void addScheme(Scheme<?> scheme, Map<String, Object> properties) {
        offer(scheme, properties);
    }

    protected void removeScheme(Scheme<?> scheme) {
        retract(scheme);
    }
}
