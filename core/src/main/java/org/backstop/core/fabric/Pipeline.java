package org.backstop.core.fabric;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.util.BitSet;
import java.util.List;
import org.backstop.core.net.Switch;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.instructions.Instructions;
import org.onosproject.net.group.GroupDescription;

/** The way of one packet through the tables and groups of one switch. */
final class Pipeline {
    private static final long IN_PORT = PortNumber.IN_PORT.toLong();
    private static final long CONTROLLER = PortNumber.CONTROLLER.toLong();
    private static final long TABLE = PortNumber.TABLE.toLong();
    private static final int MOST_RECIRCULATIONS = 6;

    private final Switch at;
    private final Tables tables;
    private final Wiring wiring;
    private final BitSet dead;
    private final Marks marks;
    private final Egress egress;
    private int recirculations;
    private int resubmits;
    private boolean told;

    Pipeline(Switch at, Tables tables, Wiring wiring, BitSet dead, Marks marks, Egress egress) {
        this.at = at;
        this.tables = tables;
        this.wiring = wiring;
        this.dead = dead;
        this.marks = marks;
        this.egress = egress;
    }

    /** Changes the packet that it is given. */
    void run(int firstTable, Packet packet) {
        List<Action> written = List.of();
        for (int table = firstTable; table >= 0; ) {
            egress.lookingUp(table, packet);
            FlowTable.Hit hit = tables.lookup(table, packet);
            if (hit.best == null || hit.rival != null) {
                drop(hit.best == null ? Egress.Drop.NO_RULE : Egress.Drop.AMBIGUOUS);
                return;
            }
            egress.matched(hit.best.rule);
            if (!apply(hit.best.applied, packet)) {
                return;
            }
            written = hit.best.clearsWritten ? List.of() : written;
            if (!hit.best.written.isEmpty()) {
                written = ImmutableList.copyOf(Iterables.concat(written, hit.best.written));
            }
            Instructions.MetadataInstruction metadata = hit.best.metadata;
            if (metadata != null) {
                long mask = metadata.metadataMask();
                packet.set(Field.METADATA, (packet.get(Field.METADATA) & ~mask) | (metadata.metadata() & mask));
            }
            table = hit.best.nextTable;
        }
        if (!written.isEmpty()) {
            apply(Action.asSet(written), packet);
        }
        if (!told) {
            drop(Egress.Drop.NO_OUTPUT);
        }
    }

    /** False if the packet was dropped on the way. */
    private boolean apply(List<Action> actions, Packet packet) {
        for (Action action : actions) {
            if (!apply(action, packet)) {
                return false;
            }
        }
        return true;
    }

    private boolean apply(Action action, Packet packet) {
        if ((action.op == Action.Op.CT_COMMIT || action.op == Action.Op.CT_LOOKUP) && packet.isFragment()) {
            return drop(Egress.Drop.REASSEMBLED);
        }
        switch (action.op) {
            case POP_VLAN:
                packet.popVlan();
                return true;
            case POP_MPLS:
                return packet.popMpls(action.value) || drop(Egress.Drop.BAD_HEADER);
            case PUSH_MPLS:
                return packet.pushMpls(action.value) || drop(Egress.Drop.TOO_MANY_TAGS);
            case PUSH_VLAN:
                return packet.pushVlan() || drop(Egress.Drop.TOO_MANY_TAGS);
            case DECREMENT:
                long left = packet.get(action.field) - 1;
                return (left > 0 || !shows(packet, action.field))
                        ? set(packet, action.field, left)
                        : drop(Egress.Drop.EXPIRED);
            case SET:
                return set(packet, action.field, action.value);
            case CT_COMMIT:
                marks.commit(at, action.zone, packet, action.value);
                return true;
            case CT_LOOKUP:
                if (++recirculations > MOST_RECIRCULATIONS) {
                    return drop(Egress.Drop.ENDLESS);
                }
                run((int) action.value, packet.with(Field.CT_MARK, marks.get(at, action.zone, packet)));
                return true;
            case GROUP:
                group(tables.group(action.value), packet);
                return true;
            default:
                if (action.value == TABLE) {
                    return resubmit(packet);
                }
                output(action.value, packet);
                return true;
        }
    }

    /** Open vSwitch's reading of an output to TABLE: the very packet, not a copy, goes through the tables again. */
    private boolean resubmit(Packet packet) {
        if (resubmits == MOST_RECIRCULATIONS) {
            return drop(Egress.Drop.ENDLESS);
        }
        resubmits++;
        run(0, packet);
        resubmits--;
        return true;
    }

    private boolean set(Packet packet, Field field, long value) {
        packet.set(field, value);
        return shows(packet, field) || drop(Egress.Drop.BAD_HEADER);
    }

    /** Whether the field's header is there, and not hidden under a label. */
    private static boolean shows(Packet packet, Field field) {
        boolean labelled = packet.get(Field.MPLS_DEPTH) > 0;
        switch (field) {
            case MPLS_LABEL:
            case MPLS_TTL:
                return labelled;
            case IP_SRC:
            case IP_DST:
            case IP_DSCP:
            case IP_TTL:
                return !labelled;
            default:
                return true;
        }
    }

    private void group(Tables.Group group, Packet packet) {
        boolean failover = group.type == GroupDescription.Type.FAILOVER;
        for (int i = 0; i < group.buckets.size(); i++) {
            if (!failover || isLive(group.watched[i])) {
                apply(group.buckets.get(i), packet.copy());
                if (failover) {
                    return;
                }
            }
        }
        if (failover) {
            drop(Egress.Drop.NO_LIVE_BUCKET);
        }
    }

    private boolean isLive(long port) {
        Wiring.Socket socket = wiring.at(at, port);
        if (socket == null) {
            return port > 0;
        }
        egress.watched(socket.cable);
        return !dead.get(socket.cable.index());
    }

    private void output(long wanted, Packet packet) {
        told = true;
        long ingress = packet.get(Field.IN_PORT);
        long port = wanted == IN_PORT ? ingress : wanted;
        Wiring.Socket socket = wiring.at(at, port);
        if (wanted == CONTROLLER) {
            egress.punted(at, packet.copy());
        } else if (wanted == ingress) {
            drop(Egress.Drop.INGRESS_PORT);
        } else if (port <= 0) {
            drop(Egress.Drop.BAD_PORT);
        } else if (socket == null) {
            egress.delivered(at, port, packet.copy());
        } else if (socket.outgoing == null || dead.get(socket.cable.index())) {
            drop(Egress.Drop.DEAD_PORT);
        } else {
            egress.forwarded(
                    socket.outgoing, packet.arriving(socket.outgoing.dstPort().toLong()));
        }
    }

    private boolean drop(Egress.Drop why) {
        told = true;
        egress.dropped(at, why);
        return false;
    }
}
