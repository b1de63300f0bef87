package org.backstop.workbench.sandbox.onos;

import java.nio.ByteBuffer;
import org.backstop.core.fabric.Field;
import org.backstop.core.fabric.Packet;
import org.backstop.workbench.sandbox.network.SimulatedNetwork;
import org.onosproject.net.PortNumber;
import org.onosproject.net.packet.OutboundPacket;
import org.onosproject.net.packet.PacketProcessor;

/** {@link org.onosproject.net.packet.PacketService}. Packets go out to a switch's tables; none come in. */
public final class Packets {
    private final SimulatedNetwork simulated;

    public Packets(SimulatedNetwork simulated) {
        this.simulated = simulated;
    }

    public void emit(OutboundPacket out) {
        ByteBuffer frame = out.data().duplicate();
        Packet packet = Packet.blank()
                .with(Field.IN_PORT, PortNumber.CONTROLLER.toLong())
                .with(Field.ETH_DST, frame.getLong(0) >>> 16)
                .with(Field.ETH_SRC, frame.getLong(6) >>> 16)
                .with(Field.ETH_TYPE, Short.toUnsignedInt(frame.getShort(12)));
        simulated.inject(out.sendThrough(), packet);
    }

    /** A punted packet only tells the controller to look at its ports, and here their events are never late. */
    public void addProcessor(PacketProcessor processor, int priority) {}

    public void removeProcessor(PacketProcessor processor) {}
}
