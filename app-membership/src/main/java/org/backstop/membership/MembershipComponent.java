package org.backstop.membership;

import java.util.Map;
import org.backstop.core.service.ExtensionService;
import org.backstop.core.service.StatusService;
import org.backstop.core.service.StreamService;
import org.backstop.core.service.StreamSupplyService;
import org.backstop.core.service.VerificationService;
import org.backstop.core.settings.Settings;
import org.backstop.core.text.Table;
import org.backstop.membership.impl.MembershipManager;
import org.backstop.membership.impl.Services;
import org.onosproject.app.ApplicationService;
import org.onosproject.cfg.ComponentConfigService;
import org.onosproject.core.CoreService;
import org.onosproject.net.device.DeviceService;
import org.onosproject.net.flow.FlowRuleService;
import org.onosproject.net.intent.IntentService;
import org.onosproject.net.packet.PacketService;
import org.onosproject.store.cluster.messaging.ClusterCommunicationService;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;

/** The app's component. Its properties are in MembershipComponent.cfgdef. */
@Component(immediate = true, service = MembershipService.class)
@SuppressWarnings("deprecation") // mcast-join and /onos/v1/mcast still use the old route service
public class MembershipComponent implements MembershipService {
    private final MembershipManager manager = new MembershipManager();

    @Reference
    protected ApplicationService applicationService;

    @Reference
    protected StreamService streamService;

    @Reference
    protected StatusService statusService;

    @Reference
    protected VerificationService verificationService;

    @Reference
    protected ExtensionService extensionService;

    @Reference
    protected ClusterCommunicationService clusterCommunicationService;

    @Reference
    protected ComponentConfigService configService;

    @Reference
    protected CoreService coreService;

    @Reference
    protected DeviceService deviceService;

    @Reference
    protected FlowRuleService flowRuleService;

    @Reference
    protected IntentService intentService;

    @Reference
    protected org.onosproject.net.mcast.MulticastRouteService routeService;

    @Reference
    protected PacketService packetService;

    @Reference
    protected StreamSupplyService supplyService;

    /** The settings with their defaults. */
    public static Settings defaults() {
        return Settings.declaredBy(MembershipComponent.class);
    }

    @Activate
    protected void activate(Map<String, Object> properties) {
        configService.registerProperties(MembershipComponent.class);
        Services services = new Services();
        services.appId = coreService.registerApplication("org.backstop.membership");
        services.streamService = streamService;
        services.statusService = statusService;
        services.verificationService = verificationService;
        services.extensionService = extensionService;
        services.cluster = clusterCommunicationService;
        services.devices = deviceService;
        services.flows = flowRuleService;
        services.intents = intentService;
        services.packets = packetService;
        services.routes = routeService;
        services.supply = supplyService;
        manager.start(services, defaults());
        modified(properties);
        // The hook runs when an operator deactivates the app, but not when ONOS shuts down.
        applicationService.registerDeactivateHook(services.appId, manager::withdraw);
    }

    @Modified
    protected void modified(Map<String, Object> properties) {
        manager.configure(defaults().withKnown(properties));
    }

    @Deactivate
    protected void deactivate() {
        manager.stop();
        configService.unregisterProperties(MembershipComponent.class, false);
    }

    @Override
    public Table members() {
        return manager.members();
    }

    @Override
    public Table senders() {
        return manager.senders();
    }

    @Override
    public Table counters() {
        return manager.counters();
    }

    @Override
    public Table followed() {
        return manager.followed();
    }
}
