package org.backstop.membership.cli;

import static org.backstop.core.shell.CoreServices.streamService;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.Option;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.text.Table;
import org.backstop.core.traffic.LearnRange;
import org.backstop.core.traffic.MembershipCodec;
import org.backstop.core.traffic.Traffic;

/** Edits and lists the traffic document's {@code learn}. */
@Service
@Command(
        scope = "onos",
        name = "backstop-learn",
        description = "Protects the groups of a range as hosts join them, or lists the ranges")
public class LearnCommand extends BackstopCommand {
    @Option(name = "--scheme", description = "The scheme that protects them; by default the first active one that fits")
    @Completion(GroupSchemeCompleter.class)
    String scheme;

    @Option(name = "--mbps", description = "The bandwidth of each stream")
    String mbps;

    @Option(name = "--max-delay-ms", description = "The longest that a packet may take")
    String maxDelayMs;

    @Option(name = "--remove", description = "Stops learning the range, and ends its streams")
    boolean remove;

    @Argument(name = "groups", description = "A multicast prefix, such as 239.2.0.0/16")
    @Completion(RangeCompleter.class)
    String groups;

    @Override
    protected void run() {
        if (groups != null || remove || scheme != null || mbps != null || maxDelayMs != null) {
            LearnRange range = MembershipCodec.decodeRange(mapper().createObjectNode()
                    .put("groups", groups)
                    .put("scheme", scheme)
                    .put("mbps", mbps)
                    .put("maxDelayMs", maxDelayMs));
            streamService().edit(traffic -> edited(traffic, range));
        }
        Table table = new Table("groups", "scheme", "mbps", "maxDelayMs");
        streamService()
                .traffic()
                .learn()
                .forEach(range -> table.add(
                        range,
                        range.scheme().orElse(null),
                        range.mbps().orElse(null),
                        range.maxDelayMs().orElse(null)));
        print(table, "Nothing is learnt.");
    }

    private Traffic edited(Traffic traffic, LearnRange range) {
        List<LearnRange> ranges = new ArrayList<>(traffic.learn());
        boolean known = ranges.removeIf(old -> old.groups().equals(range.groups()));
        if (!remove) {
            ranges.add(range);
        } else if (!known) {
            throw new BadInputException("no learn range is " + Names.quote(groups)
                    + Names.suggest(groups, Lists.transform(ranges, LearnRange::toString)));
        }
        return traffic.withLearn(ranges);
    }
}
