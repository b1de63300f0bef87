package org.backstop.membership.impl;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.backstop.membership.learn.Mute;
import org.onosproject.net.ConnectPoint;
import org.onosproject.store.cluster.messaging.ClusterCommunicationService;
import org.onosproject.store.cluster.messaging.MessageSubject;

/** Brings what passes the gate to the writer. A switch sends its packets to its master, which may be another node. */
final class Relay implements Gate.Sink, AutoCloseable {
    private static final MessageSubject SUBJECT = new MessageSubject("backstop-membership-1");
    private static final byte FRAME = 0;
    private static final byte REPORT_FLOOD = 1;
    private static final byte SENDER_FLOOD = 2;

    private final ClusterCommunicationService cluster;
    private final BooleanSupplier isWriter;
    private final Executor thread;
    private final Gate.Sink writer;

    /** The last argument is called on the given thread, and must pass over what comes while it is not the writer. */
    Relay(ClusterCommunicationService cluster, BooleanSupplier isWriter, Executor thread, Gate.Sink writer) {
        this.cluster = cluster;
        this.isWriter = isWriter;
        this.thread = thread;
        this.writer = writer;
        cluster.<byte[]>addSubscriber(SUBJECT, Function.identity(), this::receive, thread);
    }

    @Override
    public void frame(ConnectPoint port, ByteBuffer frame) {
        send(FRAME, port, frame.duplicate());
    }

    @Override
    public void flooded(Mute what, ConnectPoint port) {
        send(what == Mute.REPORTS ? REPORT_FLOOD : SENDER_FLOOD, port, ByteBuffer.allocate(0));
    }

    private void send(byte kind, ConnectPoint port, ByteBuffer frame) {
        byte[] name = port.toString().getBytes(StandardCharsets.UTF_8);
        byte[] message = ByteBuffer.allocate(1 + Integer.BYTES + name.length + frame.remaining())
                .put(kind)
                .putInt(name.length)
                .put(name)
                .put(frame)
                .array();
        thread.execute(() -> {
            if (isWriter.getAsBoolean()) {
                receive(message);
            } else {
                cluster.broadcast(message, SUBJECT, Function.identity());
            }
        });
    }

    private void receive(byte[] message) {
        ByteBuffer in = ByteBuffer.wrap(message);
        byte kind = in.get();
        byte[] name = new byte[in.getInt()];
        in.get(name);
        ConnectPoint port = ConnectPoint.deviceConnectPoint(new String(name, StandardCharsets.UTF_8));
        if (kind == FRAME) {
            writer.frame(port, in);
        } else {
            writer.flooded(kind == REPORT_FLOOD ? Mute.REPORTS : Mute.SENDERS, port);
        }
    }

    @Override
    public void close() {
        cluster.removeSubscriber(SUBJECT);
    }
}
