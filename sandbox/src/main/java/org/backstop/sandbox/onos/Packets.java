package org.backstop.sandbox.onos;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.backstop.core.fabric.Field;
import org.backstop.core.fabric.Packet;
import org.backstop.sandbox.network.SimulatedNetwork;
import org.onlab.packet.DeserializationException;
import org.onlab.packet.Ethernet;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.flow.instructions.Instructions.OutputInstruction;
import org.onosproject.net.packet.DefaultInboundPacket;
import org.onosproject.net.packet.DefaultPacketContext;
import org.onosproject.net.packet.OutboundPacket;
import org.onosproject.net.packet.PacketContext;
import org.onosproject.net.packet.PacketProcessor;

/** {@link org.onosproject.net.packet.PacketService}. Packets go out to a switch's tables or to hosts. */
public final class Packets {
    private final SimulatedNetwork simulated;
    private final List<PacketProcessor> processors = new CopyOnWriteArrayList<>();

    public Packets(SimulatedNetwork simulated) {
        this.simulated = simulated;
        simulated.setController(this::receive);
    }

    private void receive(ConnectPoint port, byte[] frame) {
        Ethernet parsed;
        try {
            parsed = Ethernet.deserializer().deserialize(frame, 0, frame.length);
        } catch (DeserializationException e) {
            throw new IllegalArgumentException("a simulated host has sent a malformed frame", e);
        }
        PacketContext context =
                new DefaultPacketContext(
                        0, new DefaultInboundPacket(port, parsed, ByteBuffer.wrap(frame)), null, false) {
                    @Override
                    public void send() {}
                };
        processors.forEach(processor -> processor.process(context));
    }

    public void emit(OutboundPacket out) {
        ByteBuffer frame = out.data().duplicate();
        for (Instruction action : out.treatment().allInstructions()) {
            if (action instanceof OutputInstruction
                    && !((OutputInstruction) action).port().isLogical()) {
                simulated
                        .viewers()
                        .hear(new ConnectPoint(out.sendThrough(), ((OutputInstruction) action).port()), frame);
                return;
            }
        }
        Packet packet = Packet.blank()
                .with(Field.IN_PORT, PortNumber.CONTROLLER.toLong())
                .with(Field.ETH_DST, frame.getLong(0) >>> 16)
                .with(Field.ETH_SRC, frame.getLong(6) >>> 16)
                .with(Field.ETH_TYPE, Short.toUnsignedInt(frame.getShort(12)));
        simulated.inject(out.sendThrough(), packet);
    }

    public void addProcessor(PacketProcessor processor, int priority) {
        processors.add(processor);
    }

    public void removeProcessor(PacketProcessor processor) {
        processors.remove(processor);
    }
}
