package org.backstop.core.edge;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.backstop.core.traffic.Classifier;
import org.backstop.core.traffic.Stream;
import org.onlab.packet.EthType;
import org.onlab.packet.Ethernet;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.flow.instructions.Instructions;

/**
 * Labels in an MPLS header of 4 bytes. The rule that removes a label must name the EtherType under it, and such rules
 * are shared among streams, so each EtherType is a carrier of its own.
 */
enum MplsCarrier implements LabelCarrier {
    IPV4(0, Classifier.IPV4),
    IPV6(2, Classifier.IPV6),
    GOOSE(3, 0x88b8),
    SAMPLED_VALUES(4, 0x88ba),
    PTP(5, 0x88f7);

    private final int number;
    private final int ethType;

    MplsCarrier(int number, int ethType) {
        this.number = number;
        this.ethType = ethType;
    }

    static Optional<LabelCarrier> of(Stream stream) {
        int type = stream.classifier().ethType().orElse(0);
        return Arrays.stream(values())
                .filter(carrier -> carrier.ethType == type)
                .findFirst()
                .map(LabelCarrier.class::cast);
    }

    EthType payload() {
        return new EthType(ethType);
    }

    @Override
    public int number() {
        return number;
    }

    @Override
    public List<Instruction> enter() {
        return List.of();
    }

    @Override
    public List<Instruction> add(Label label) {
        return List.of(Instructions.pushMpls(), Instructions.modMplsLabel(label.number));
    }

    @Override
    public List<Instruction> swap(Label label) {
        return List.of(Instructions.modMplsLabel(label.number));
    }

    @Override
    public List<Instruction> remove() {
        return List.of(Instructions.popMpls(payload()));
    }

    @Override
    public List<Instruction> leave(Stream stream) {
        return List.of();
    }

    @Override
    public void matchUnlabelled(TrafficSelector.Builder match) {
        match.matchEthType((short) ethType);
    }

    @Override
    public void matchLabelled(TrafficSelector.Builder match) {
        match.matchEthType(Ethernet.MPLS_UNICAST);
    }

    @Override
    public void matchLabel(TrafficSelector.Builder match, Label label) {
        match.matchEthType(Ethernet.MPLS_UNICAST).matchMplsLabel(label.number);
    }
}
