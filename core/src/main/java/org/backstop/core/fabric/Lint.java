package org.backstop.core.fabric;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Iterables;
import java.util.List;
import java.util.function.Consumer;
import org.backstop.core.net.Switch;
import org.backstop.core.traffic.Classifier;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.group.GroupBucket;
import org.onosproject.net.group.GroupDescription;

/** Finds what is wrong with a rule or group whatever packets come. What a switch would refuse is thrown. */
final class Lint {
    private static final List<Field> IP_FIELDS =
            List.of(Field.IP_SRC, Field.IP_DST, Field.IP_PROTO, Field.IP_DSCP, Field.IP_TTL);
    private static final List<Field> MPLS_FIELDS = List.of(Field.MPLS_LABEL, Field.MPLS_BOS, Field.MPLS_TTL);

    private Lint() {}

    /** A group may only point to groups before it, which also rules out cycles. */
    static void check(GroupDescription group, Tables earlier, Consumer<String> silentMistakes) {
        checkArgument(
                group.type() == GroupDescription.Type.SELECT
                        ? group.buckets().buckets().size() == 1
                        : group.type() != GroupDescription.Type.CLONE,
                "the verifier does not know groups of type %s",
                group.type());
        for (GroupBucket bucket : group.buckets().buckets()) {
            TrafficTreatment treatment = bucket.treatment();
            checkArgument(
                    treatment.tableTransition() == null && treatment.writeMetadata() == null,
                    "a group cannot hand a packet back to the tables");
            List<Action> actions = Action.decode(treatment.allInstructions());
            for (Action action : actions) {
                checkArgument(
                        action.op != Action.Op.CT_COMMIT && action.op != Action.Op.CT_LOOKUP,
                        "conntrack belongs in a rule, not in a bucket");
                checkGroupExists(action, earlier);
            }
            if (Action.asSet(actions).size() < actions.size()) {
                silentMistakes.accept("a bucket is an action set, and loses a second push, pop or output: "
                        + treatment.allInstructions());
            }
            if (group.type() == GroupDescription.Type.FAILOVER
                    && (bucket.watchPort() == null || bucket.watchPort().isLogical())) {
                silentMistakes.accept("a failover bucket is never live unless it watches a real port");
            }
        }
    }

    static void check(Match match, FlowTable.Entry entry, Switch at, Tables tables) {
        long type = match.value(Field.ETH_TYPE);
        for (Field field : Iterables.concat(IP_FIELDS, MPLS_FIELDS)) {
            if (match.uses(field)) {
                checkHeader(field, type);
            }
        }
        checkArgument(
                match.portProtocol == 0 || match.value(Field.IP_PROTO) == match.portProtocol,
                "a match on a %s port needs one on the protocol",
                match.portProtocol == Classifier.TCP ? "TCP" : "UDP");
        checkArgument(
                match.ipType == 0 || match.ipType == type,
                "it needs a packet that is known to be %s",
                match.ipType == Classifier.IPV4 ? "IPv4" : "IPv6");
        checkArgument(
                entry.nextTable < 0 || entry.nextTable > Tables.tableOf(entry.rule),
                "a rule can only lead to a later table");
        boolean conntrack = match.uses(Field.CT_MARK);
        boolean vlan = match.value(Field.VLAN_VID) != 0;
        for (Action action : Iterables.concat(entry.applied, entry.written)) {
            checkGroupExists(action, tables);
            if (action.op == Action.Op.POP_MPLS) {
                checkHeader(Field.MPLS_LABEL, type);
            } else if (action.op == Action.Op.CT_COMMIT || action.op == Action.Op.CT_LOOKUP) {
                checkHeader(Field.IP_PROTO, type);
                conntrack = true;
            } else if (action.field != null) {
                checkHeader(action.field, type);
            }
            if (action.op == Action.Op.POP_MPLS || action.op == Action.Op.PUSH_MPLS) {
                type = action.value;
            }
            vlan |= action.op == Action.Op.PUSH_VLAN;
            checkArgument(
                    vlan || (action.op != Action.Op.POP_VLAN && action.field != Field.VLAN_VID),
                    "it changes a VLAN header that it neither matches nor pushes");
        }
        checkArgument(!conntrack || at.hasConntrack(), "the switch's driver has no conntrack");
    }

    private static void checkHeader(Field field, long ethType) {
        checkArgument(
                !IP_FIELDS.contains(field) || ethType == Classifier.IPV4 || ethType == Classifier.IPV6,
                "it needs a packet that is known to be IPv4");
        checkArgument(
                !MPLS_FIELDS.contains(field) || Packet.isMpls(ethType), "it needs a packet that is known to be MPLS");
    }

    private static void checkGroupExists(Action action, Tables tables) {
        if (action.op == Action.Op.GROUP && tables.group(action.value) == null) {
            throw new IllegalArgumentException("it names the missing group " + Long.toHexString(action.value));
        }
    }
}
