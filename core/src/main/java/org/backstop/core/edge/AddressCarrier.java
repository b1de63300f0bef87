package org.backstop.core.edge;

import java.util.List;
import org.backstop.core.program.Layout;
import org.backstop.core.traffic.Stream;
import org.onlab.packet.MacAddress;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.criteria.Criteria;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.flow.instructions.Instructions;

/** Labels in the Ethernet source. It adds no byte and hides no header, but has to know the address to put back. */
enum AddressCarrier implements LabelCarrier {
    INSTANCE;

    private static final List<Instruction> UNLABEL = List.of(Instructions.modL2Src(Layout.NO_LABEL));

    private static MacAddress address(Label label) {
        return MacAddress.valueOf(Layout.LABEL_PREFIX.toLong() | label.number.toInt());
    }

    @Override
    public int number() {
        return 1;
    }

    @Override
    public List<Instruction> enter() {
        return UNLABEL;
    }

    @Override
    public List<Instruction> add(Label label) {
        return swap(label);
    }

    @Override
    public List<Instruction> swap(Label label) {
        return List.of(Instructions.modL2Src(address(label)));
    }

    @Override
    public List<Instruction> remove() {
        return UNLABEL;
    }

    @Override
    public List<Instruction> leave(Stream stream) {
        return List.of(Instructions.modL2Src(stream.sourceMac().orElseThrow()));
    }

    @Override
    public void matchUnlabelled(TrafficSelector.Builder match) {
        match.matchEthSrc(Layout.NO_LABEL);
    }

    @Override
    public void matchLabelled(TrafficSelector.Builder match) {
        match.add(Criteria.matchEthSrcMasked(Layout.LABEL_PREFIX, Layout.TAG_MASK));
    }

    @Override
    public void matchLabel(TrafficSelector.Builder match, Label label) {
        match.matchEthSrc(address(label));
    }
}
