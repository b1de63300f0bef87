package org.backstop.pcount.plan;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.util.List;
import java.util.Set;
import org.backstop.core.program.Layout;
import org.junit.Test;
import org.onlab.packet.Ethernet;
import org.onlab.packet.IpPrefix;
import org.onosproject.core.DefaultApplicationId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.FlowRule;

public class ForeignRulesTest {
    private static final PortNumber OUT = PortNumber.portNumber(2);

    private static FlowRule.Builder rule(int priority, String prefix) {
        return DefaultFlowRule.builder()
                .fromApp(new DefaultApplicationId(77, "other"))
                .forDevice(DeviceId.deviceId("of:1"))
                .withPriority(priority)
                .withSelector(DefaultTrafficSelector.builder()
                        .matchEthType(Ethernet.TYPE_IPV4)
                        .matchIPDst(IpPrefix.valueOf(prefix))
                        .build())
                .withTreatment(DefaultTrafficTreatment.builder().setOutput(OUT).build());
    }

    private static ForeignRules of(FlowRule... rules) {
        return new ForeignRules(List.of(rules), Layout.offline(4));
    }

    @Test
    public void aShadowMustNotTakePacketsFromTheRuleAboveIt() {
        FlowRule wide = rule(100, "10.0.0.0/8").makePermanent().build();
        FlowRule apart = rule(100, "11.0.0.0/8").makePermanent().build();
        FlowRule narrow = rule(101, "10.1.0.0/16").makePermanent().build();
        assertEquals(Set.of(apart, narrow), Set.copyOf(of(wide, apart, narrow).sendingTo(OUT)));
    }

    @Test
    public void rulesThatExpireOrAreBackstopsAreLeftAlone() {
        FlowRule temporary = rule(10, "10.0.0.0/8").makeTemporary(10).build();
        FlowRule scheme = rule(Layout.offline(0).priority(0), "10.0.0.0/8")
                .makePermanent()
                .build();
        assertEquals(List.of(), of(temporary, scheme).sendingTo(OUT));
        assertFalse(of(temporary, scheme).interceptsFrom(OUT));
    }

    @Test
    public void aRuleAboveBackstopsWouldSeeTheColour() {
        assertTrue(of(rule(FlowRule.MAX_PRIORITY, "10.0.0.0/8").makePermanent().build())
                .interceptsFrom(OUT));
    }
}
