package org.backstop.membership.wire;

import java.util.List;
import org.onlab.packet.IpAddress;
import org.onlab.packet.MacAddress;

/** A host's joins, leaves or answers, in any version of IGMP or MLD. */
public final class Report extends Message {
    private final List<GroupRecord> records;

    public Report(int vlan, MacAddress sourceMac, IpAddress source, List<GroupRecord> records) {
        super(vlan, sourceMac, source);
        this.records = List.copyOf(records);
    }

    public List<GroupRecord> records() {
        return records;
    }
}
