package org.backstop.membership.learn;

import com.google.common.collect.Lists;
import java.util.List;
import org.backstop.core.traffic.GroupAddress;
import org.backstop.core.traffic.Header;
import org.backstop.core.traffic.LearnRange;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.membership.wire.Datagram;
import org.onosproject.net.ConnectPoint;

/** A learnt stream says all that there is to know of its sender, so a successor needs nothing else to carry on. */
final class LearntStreams {
    private LearntStreams() {}

    static StreamSpec specOf(String name, Sender sender, List<ConnectPoint> receivers, LearnRange range) {
        StreamSpec spec = StreamSpec.group(
                        name,
                        sender.group().toString(),
                        sender.port().toString(),
                        Lists.transform(receivers, ConnectPoint::toString))
                .with(Header.SOURCE_MAC, sender.mac().toString())
                .with(Header.SOURCE_PREFIX, sender.source().toString());
        return range.applyTo(sender.vlan() == 0 ? spec : spec.with(Header.VLAN, String.valueOf(sender.vlan())));
    }

    static Sender senderOf(StreamSpec spec) {
        return new Sender(
                ConnectPoint.deviceConnectPoint(spec.source()),
                new Datagram(
                        spec.vlan().orElse(0),
                        spec.sourceMac().orElseThrow(),
                        spec.sourcePrefix().orElseThrow().address(),
                        spec.groupAddress().flatMap(GroupAddress::ip).orElseThrow()));
    }
}
