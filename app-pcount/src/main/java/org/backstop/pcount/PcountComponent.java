package org.backstop.pcount;

import java.util.Map;
import org.backstop.core.service.BackstopService;
import org.backstop.core.service.LinkHealthService;
import org.backstop.core.settings.Settings;
import org.backstop.pcount.impl.Pcount;
import org.onosproject.app.ApplicationService;
import org.onosproject.cfg.ComponentConfigService;
import org.onosproject.core.ApplicationId;
import org.onosproject.core.CoreService;
import org.onosproject.net.config.NetworkConfigRegistry;
import org.onosproject.net.device.DeviceService;
import org.onosproject.net.flow.FlowRuleService;
import org.onosproject.net.packet.PacketService;
import org.onosproject.store.service.StorageService;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;

/** The app's component. Its properties are in PcountComponent.cfgdef. */
@Component(immediate = true, service = PcountService.class)
@SuppressWarnings("deprecation") // release 1.0.0 exports the component with a field of that type
public class PcountComponent extends Pcount {
    @Reference
    protected ApplicationService applicationService;

    @Reference
    protected BackstopService backstopService;

    @Reference
    protected ComponentConfigService configService;

    @Reference
    protected CoreService coreService;

    @Reference
    protected DeviceService deviceService;

    @Reference
    protected FlowRuleService flowRuleService;

    @Reference
    protected LinkHealthService linkHealthService;

    @Reference
    protected NetworkConfigRegistry networkConfigRegistry;

    @Reference
    protected PacketService packetService;

    @Reference
    protected StorageService storageService;

    /** The settings with their defaults. */
    public static Settings defaults() {
        return Settings.declaredBy(PcountComponent.class);
    }

    @Activate
    protected void activate(Map<String, Object> properties) {
        configService.registerProperties(PcountComponent.class);
        ApplicationId appId = coreService.registerApplication("org.backstop.pcount");
        start(
                appId,
                backstopService,
                linkHealthService,
                deviceService,
                flowRuleService,
                packetService,
                networkConfigRegistry,
                storageService);
        modified(properties);
        // The hook runs when an operator deactivates the app, but not when ONOS shuts down.
        applicationService.registerDeactivateHook(appId, this::withdraw);
    }

    @Modified
    protected void modified(Map<String, Object> properties) {
        configure(defaults(), properties);
    }

    @Deactivate
    protected void deactivate() {
        stop();
        configService.unregisterProperties(PcountComponent.class, false);
    }
}
