package org.backstop.disaster.compile;

import java.util.Optional;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Layout;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.program.Rule;
import org.backstop.core.traffic.Stream;
import org.onlab.packet.EthType;
import org.onlab.packet.Ethernet;
import org.onlab.packet.MacAddress;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;

/** The rules that both strategies have: dispatch in table 0, and the two ends of a stream. */
final class Rules {
    /** Rules that are overwritten in place must find what they lead to, so those that end the pipeline come first. */
    static final int EXITS = Rule.PATH;

    static final int BACKUPS = Rule.PATH + 1;
    static final int PRIMARIES = Rule.PATH + 2;

    /** The table of tagged packets without a label, which are on their primary path. */
    static final int CLEAN = 0;
    /** The first table of labelled packets, which have met a failure. */
    static final int DIRTY = 1;

    /** Priorities, lowest first. */
    static final int OTHERWISE = 0;

    static final int USUAL = 1;
    static final int SPECIAL = 2;
    static final int FIRST = 3;

    private final ProgramBuilder program;

    Rules(ProgramBuilder program) {
        this.program = program;
    }

    static TrafficSelector.Builder any() {
        return DefaultTrafficSelector.builder();
    }

    static TrafficSelector.Builder labelled() {
        return any().matchEthType(Ethernet.MPLS_UNICAST);
    }

    static TrafficTreatment.Builder actions() {
        return DefaultTrafficTreatment.builder();
    }

    /** The port of an arc for a packet that came by another, or from a host if that is null. */
    static PortNumber port(Arc out, Arc in) {
        return in != null && in.dstPort().equals(out.srcPort()) ? PortNumber.IN_PORT : out.srcPort();
    }

    TrafficTreatment.Builder goTo(int table) {
        return actions().transition(program.layout().table(table));
    }

    void add(int stage, Switch at, int table, int priority, TrafficSelector match, TrafficTreatment.Builder actions) {
        Layout layout = program.layout();
        program.rule(stage, at.id(), layout.table(table), layout.priority(priority), match, actions.build());
    }

    /** Takes tagged packets out of table 0. */
    void dispatch(Switch at) {
        dispatch(at, Ethernet.TYPE_IPV4, CLEAN);
        dispatch(at, Ethernet.MPLS_UNICAST, DIRTY);
    }

    private void dispatch(Switch at, short type, int table) {
        Layout layout = program.layout();
        TrafficSelector match = any().matchEthType(type)
                .matchEthDstMasked(layout.tagPrefix(), Layout.TAG_MASK)
                .build();
        program.rule(at, 0, layout.priority(USUAL), match, goTo(table).build());
    }

    /** Lets a stream in. */
    void entry(Stream stream, TrafficTreatment.Builder actions) {
        TrafficSelector match =
                stream.match().matchInPort(stream.source().port()).build();
        program.entry(stream.source().attachment(), 0, program.layout().priority(SPECIAL), match, actions.build());
    }

    /** Lets a stream in onto its primary path; without a tag, only if it ends at the same switch. */
    void admit(Stream stream, Optional<Tag> tag) {
        Endpoint receiver = stream.receivers().get(0);
        if (tag.isPresent()) {
            entry(stream, goTo(CLEAN).setEthDst(tag.get().address()));
        } else if (receiver.attachment().equals(stream.source().attachment())) {
            entry(stream, actions().setOutput(receiver.port()));
        }
    }

    /** Hands packets to their receiver as they were sent, whichever way they came. */
    void deliver(Tag tag, Endpoint receiver) {
        Switch at = receiver.attachment();
        MacAddress mac = receiver.mac().orElseThrow();
        add(
                BACKUPS,
                at,
                CLEAN,
                FIRST,
                any().matchEthDst(tag.address()).build(),
                actions().setEthDst(mac).setOutput(receiver.port()));
        add(
                BACKUPS,
                at,
                DIRTY,
                FIRST,
                tag.labelled().build(),
                actions()
                        .setEthDst(mac)
                        .popMpls(EthType.EtherType.IPV4.ethType())
                        .setOutput(receiver.port()));
    }
}
