package org.backstop.core.edge;

import java.util.List;
import org.backstop.core.traffic.Stream;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.instructions.Instruction;

/** Where on a packet its label rides: the one thing in which the encapsulations differ. */
interface LabelCarrier {
    /** Below 14. It is part of every tag, so the rules of two carriers never match the same packet. */
    int number();

    /** What a packet needs as it enters, to be one without a label. */
    List<Instruction> enter();

    List<Instruction> add(Label label);

    List<Instruction> swap(Label label);

    List<Instruction> remove();

    /** What undoes {@link #enter()} for a packet of that stream. */
    List<Instruction> leave(Stream stream);

    void matchUnlabelled(TrafficSelector.Builder match);

    void matchLabelled(TrafficSelector.Builder match);

    void matchLabel(TrafficSelector.Builder match, Label label);
}
