package org.backstop.disaster;

import org.backstop.core.service.BackstopService;
import org.onosproject.net.packet.PacketProcessor;
import org.onosproject.net.packet.PacketService;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Listens for the packets that the paper's strategy sends up. Apart from the scheme, which core itself depends on. */
@Component(
        immediate = true,
        service = {})
@SuppressWarnings("deprecation") // release 1.0.0 exports the component with a field of that type
public class PuntComponent {
    @Reference
    protected PacketService packets;

    @Reference
    protected BackstopService backstop;

    private PuntProcessor processor;

    @Activate
    protected void activate() {
        processor = new PuntProcessor(backstop::recheck, System::nanoTime);
        // Ahead of the apps that would forward such a packet.
        packets.addProcessor(processor, PacketProcessor.advisor(0));
    }

    @Deactivate
    protected void deactivate() {
        packets.removeProcessor(processor);
    }
}
