package org.backstop.pcount.compile;

import java.util.List;
import org.onlab.packet.EthType;
import org.onlab.packet.MplsLabel;
import org.onlab.packet.VlanId;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;

/** A header that carries the colour of packets that have no label address to carry it. It adds 4 bytes. */
interface AddedHeader {
    int BYTES = 4;
    EthType MPLS = EthType.EtherType.MPLS_UNICAST.ethType();

    /** Narrows a match to the packets that get this header. */
    TrafficSelector.Builder suits(TrafficSelector.Builder match);

    TrafficTreatment.Builder push(TrafficTreatment.Builder actions, int colour);

    /** Narrows a match to the packets that have it, in that colour. */
    TrafficSelector.Builder coloured(TrafficSelector.Builder match, int colour);

    TrafficTreatment.Builder pop(TrafficTreatment.Builder actions);

    /** For untagged packets. A link has room for one VLAN tag beyond its MTU. */
    final class Vlan implements AddedHeader {
        private final int first;

        Vlan(int first) {
            this.first = first;
        }

        private VlanId id(int colour) {
            return VlanId.vlanId((short) (first + colour));
        }

        @Override
        public TrafficSelector.Builder suits(TrafficSelector.Builder match) {
            return match.matchVlanId(VlanId.NONE);
        }

        @Override
        public TrafficTreatment.Builder push(TrafficTreatment.Builder actions, int colour) {
            return actions.pushVlan().setVlanId(id(colour));
        }

        @Override
        public TrafficSelector.Builder coloured(TrafficSelector.Builder match, int colour) {
            return match.matchVlanId(id(colour));
        }

        @Override
        public TrafficTreatment.Builder pop(TrafficTreatment.Builder actions) {
            return actions.popVlan();
        }
    }

    /**
     * For packets with a VLAN tag of their own, since Open vSwitch does not look past a second one. The rule that pops
     * a label must name the EtherType under it, so each EtherType has its own labels.
     */
    final class Label implements AddedHeader {
        final EthType payload;
        final List<MplsLabel> labels;

        Label(EthType payload, List<MplsLabel> labels) {
            this.payload = payload;
            this.labels = labels;
        }

        @Override
        public TrafficSelector.Builder suits(TrafficSelector.Builder match) {
            match.matchVlanId(VlanId.ANY).matchEthType(payload.toShort());
            return payload.equals(MPLS) ? match.matchMplsBos(true) : match;
        }

        @Override
        public TrafficTreatment.Builder push(TrafficTreatment.Builder actions, int colour) {
            return actions.pushMpls().setMpls(labels.get(colour));
        }

        @Override
        public TrafficSelector.Builder coloured(TrafficSelector.Builder match, int colour) {
            return match.matchEthType(MPLS.toShort()).matchMplsLabel(labels.get(colour));
        }

        @Override
        public TrafficTreatment.Builder pop(TrafficTreatment.Builder actions) {
            return actions.popMpls(payload);
        }
    }
}
