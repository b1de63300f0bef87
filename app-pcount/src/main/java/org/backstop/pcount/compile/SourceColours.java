package org.backstop.pcount.compile;

import static org.backstop.pcount.compile.Marking.COLOURS;

import java.util.Optional;
import org.backstop.core.edge.Wire;
import org.backstop.core.net.Arc;
import org.backstop.core.program.Layout;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.program.Rule;
import org.onlab.packet.MacAddress;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.IndexTableId;
import org.onosproject.net.flow.criteria.Criterion;
import org.onosproject.net.flow.criteria.EthCriterion;

/**
 * Colours that add no byte, because they ride in the {@linkplain Wire label address}. Each address needs its own rules
 * at both ends of a link. A packet whose address has none crosses uncoloured, so neither end counts it.
 */
public final class SourceColours {
    private SourceColours() {}

    /** Matches the packets of a colour, whatever their label. */
    static Criterion match(int colour) {
        return Wire.matchMark(1 + colour);
    }

    /** Writes the rules that colour an address where the arc starts. They must not stand without {@link #restore}. */
    public static void mark(Arc arc, MacAddress address, ProgramBuilder program) {
        Layout layout = program.layout();
        for (int colour = 0; colour < COLOURS; colour++) {
            program.rule(
                    address.equals(Layout.NO_LABEL) ? Rule.PATH : Rule.ENTRY,
                    arc.src().id(),
                    layout.table(Gauges.MARK + colour),
                    layout.priority(Gauges.KNOWN_ADDRESS),
                    DefaultTrafficSelector.builder()
                            .matchTunnelId(Marking.boundFor(arc.srcPort()))
                            .matchEthSrc(address)
                            .build(),
                    DefaultTrafficTreatment.builder()
                            .setEthSrc(Wire.marked(address, 1 + colour))
                            .transition(layout.table(Gauges.FORK))
                            .build());
        }
    }

    /** Writes the rules that put the address back where the arc ends. */
    public static void restore(Arc arc, MacAddress address, ProgramBuilder program) {
        Layout layout = program.layout();
        for (int colour = 0; colour < COLOURS; colour++) {
            program.rule(
                    arc.dst(),
                    layout.table(Gauges.RESTORE),
                    layout.priority(1),
                    DefaultTrafficSelector.builder()
                            .matchEthSrc(Wire.marked(address, 1 + colour))
                            .build(),
                    DefaultTrafficTreatment.builder()
                            .setEthSrc(address)
                            .setOutput(PortNumber.TABLE)
                            .build());
        }
    }

    /** The address of the label that the rule colours, if it is such a rule. */
    public static Optional<MacAddress> labelMarkedBy(Rule rule, Layout layout) {
        return labelIn(rule, layout, Gauges.MARK).or(() -> labelIn(rule, layout, Gauges.MARK + 1));
    }

    /** The address of the label that the rule puts back, if it is such a rule. */
    public static Optional<MacAddress> labelRestoredBy(Rule rule, Layout layout) {
        return labelIn(rule, layout, Gauges.RESTORE);
    }

    private static Optional<MacAddress> labelIn(Rule rule, Layout layout, int table) {
        return Optional.ofNullable((EthCriterion) rule.flow().selector().getCriterion(Criterion.Type.ETH_SRC))
                .filter(source -> rule.flow().table().equals(IndexTableId.of(layout.table(table))))
                .map(source -> Wire.marked(source.mac(), 0))
                .filter(address -> !address.equals(Layout.NO_LABEL));
    }
}
