package org.backstop.core.program;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.onosproject.core.GroupId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.group.GroupDescription;

/**
 * The rules and groups of some parts, by switch. It starts from its predecessor's, and copies only the switches on
 * which a part comes or goes. It does not change once it is in a Program.
 */
final class Assembly {
    private final BySwitch<Rule, Rule> rules;
    private final BySwitch<GroupId, GroupDescription> groups;

    /** The predecessor may be null. */
    Assembly(Assembly before) {
        rules = new BySwitch<>(before == null ? Map.of() : before.rules.all);
        groups = new BySwitch<>(before == null ? Map.of() : before.groups.all);
    }

    void remove(Part part) {
        part.rules.forEach(rule -> rules.toChange(rule.device()).release(rule));
        part.groups.forEach(group -> groups.toChange(group.deviceId()).release(Program.idOf(group)));
    }

    void add(Collection<Rule> moreRules, Collection<GroupDescription> moreGroups) {
        for (Rule rule : moreRules) {
            DeviceId at = rule.device();
            Rule rival = rules.toChange(at).retain(rule, rule);
            checkArgument(
                    rival == null || rule.stage() == Rule.ENTRY || rival.sameActions(rule),
                    "two different rules on %s for %s",
                    at,
                    rule);
        }
        moreGroups.forEach(group -> groups.toChange(group.deviceId()).retain(Program.idOf(group), group));
    }

    /** Where parts claim the same packets as they enter, as with fragments, the first gets them. */
    void settleEntries(Collection<Part> parts) {
        Set<Rule> settled = new HashSet<>();
        for (Part part : parts) {
            for (Rule entry : part.entries) {
                DeviceId at = entry.device();
                if (settled.add(entry) && !rules.all.get(at).get(entry).sameActions(entry)) {
                    rules.toChange(at).overwrite(entry, entry);
                }
            }
        }
    }

    Map<DeviceId, Map<Rule, Rule>> rules() {
        return rules.finish();
    }

    Map<DeviceId, Map<GroupId, GroupDescription>> groups() {
        return groups.finish();
    }

    private static final class BySwitch<K, V> {
        final Map<DeviceId, Tally<K, V>> all;
        private Map<DeviceId, Tally<K, V>> inherited;

        BySwitch(Map<DeviceId, Tally<K, V>> inherited) {
            this.inherited = inherited;
            this.all = new LinkedHashMap<>(inherited);
        }

        @SuppressWarnings("ReferenceEquality") // whether it is still the predecessor's own
        Tally<K, V> toChange(DeviceId at) {
            Tally<K, V> own = all.get(at);
            if (own == null || own == inherited.get(at)) {
                own = own == null ? new Tally<>() : new Tally<>(own);
                all.put(at, own);
            }
            return own;
        }

        Map<DeviceId, Map<K, V>> finish() {
            inherited = Map.of();
            all.values().removeIf(Tally::isEmpty);
            return Collections.unmodifiableMap(all);
        }
    }
}
