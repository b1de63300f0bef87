package org.backstop.core.program;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.onosproject.core.GroupId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.group.GroupDescription;

/** The flow rules and groups of all switches. Immutable. A small Program laid over another is called a patch. */
public final class Program {
    /** No rules and no groups. */
    public static final Program EMPTY = new Program(Map.of(), Map.of(), List.of());

    /** The key of the shared part that holds what was written outside every other. */
    static final Object LOOSE = "loose";

    private final Map<DeviceId, Map<Rule, Rule>> rules;
    private final Map<DeviceId, Map<GroupId, GroupDescription>> groups;
    private final List<Allocations> allocations;
    private final Map<Object, Part> parts;
    /** Null unless it has parts. */
    private final Assembly assembly;

    Program(
            Map<DeviceId, Map<Rule, Rule>> rules,
            Map<DeviceId, Map<GroupId, GroupDescription>> groups,
            List<Allocations> allocations) {
        this(rules, groups, allocations, Map.of(), null);
    }

    Program(
            Map<DeviceId, Map<Rule, Rule>> rules,
            Map<DeviceId, Map<GroupId, GroupDescription>> groups,
            List<Allocations> allocations,
            Map<Object, Part> parts,
            Assembly assembly) {
        this.parts = parts;
        this.assembly = assembly;
        this.rules = rules;
        this.groups = groups;
        this.allocations = allocations;
    }

    /** A Program of rules and groups that exist already. Every group must have a given id. */
    public static Program of(Iterable<Rule> rules, Iterable<? extends GroupDescription> groups) {
        Map<DeviceId, Map<Rule, Rule>> ruleMaps = new LinkedHashMap<>();
        Map<DeviceId, Map<GroupId, GroupDescription>> groupMaps = new LinkedHashMap<>();
        rules.forEach(r -> ruleMaps.computeIfAbsent(r.device(), id -> new LinkedHashMap<>())
                .put(r, r));
        groups.forEach(g -> groupMaps
                .computeIfAbsent(g.deviceId(), id -> new LinkedHashMap<>())
                .put(idOf(g), g));
        return new Program(ruleMaps, groupMaps, List.of());
    }

    /** An empty Program whose successor gets the {@linkplain #displaced() displaced numbers} of another. */
    public static Program recalling(Layout layout, JsonNode displaced) {
        Allocations recalled = new Allocations(layout, List.of());
        recalled.all().forEach(allocator -> allocator.recall(displaced));
        return new Program(Map.of(), Map.of(), List.of(recalled));
    }

    /**
     * The few labels, tags and group ids that are not where their keys' hashes put them, and so cannot be recomputed.
     */
    public JsonNode displaced() {
        ObjectNode memory = JsonNodeFactory.instance.objectNode();
        allocations.forEach(builder -> builder.all().forEach(allocator -> allocator.remember(memory)));
        return memory;
    }

    public static GroupId idOf(GroupDescription group) {
        return new GroupId(group.givenGroupId());
    }

    List<Allocations> allocations() {
        return allocations;
    }

    Assembly assembly() {
        return assembly;
    }

    Map<Object, Part> partsByKey() {
        return parts;
    }

    /** Together they hold all its rules. There are none unless it comes straight from a compiler that writes parts. */
    public Collection<Part> parts() {
        return Collections.unmodifiableCollection(parts.values());
    }

    /** The rules that stand in the places of some of its parts' rules, with those parts' groups. */
    public Program only(Iterable<Part> some) {
        return of(
                Iterables.transform(
                        Iterables.concat(Iterables.transform(some, Part::rules)),
                        rule -> ruleInPlaceOf(rule).orElseThrow()),
                Iterables.concat(Iterables.transform(some, Part::groups)));
    }

    /** The switches that have a rule or a group. */
    public Set<DeviceId> devices() {
        return Sets.union(rules.keySet(), groups.keySet());
    }

    public Collection<Rule> rules(DeviceId device) {
        return Collections.unmodifiableCollection(
                rules.getOrDefault(device, Map.of()).values());
    }

    public List<Rule> rules() {
        return rules.values().stream().flatMap(map -> map.values().stream()).collect(toList());
    }

    /** A switch's groups, each after the groups that it points to. */
    public Collection<GroupDescription> groups(DeviceId device) {
        return Collections.unmodifiableCollection(
                groups.getOrDefault(device, Map.of()).values());
    }

    public List<GroupDescription> groups() {
        return groups.values().stream().flatMap(map -> map.values().stream()).collect(toList());
    }

    public Optional<GroupDescription> group(DeviceId device, GroupId id) {
        return Optional.ofNullable(groups.getOrDefault(device, Map.of()).get(id));
    }

    /** This Program's rule in the place of the given one. */
    public Optional<Rule> ruleInPlaceOf(Rule rule) {
        return Optional.ofNullable(rules.getOrDefault(rule.device(), Map.of()).get(rule));
    }

    public int ruleCount() {
        return rules.values().stream().mapToInt(Map::size).sum();
    }

    public int groupCount() {
        return groups.values().stream().mapToInt(Map::size).sum();
    }

    public boolean isEmpty() {
        return rules.isEmpty() && groups.isEmpty();
    }

    /** This Program with the patch laid over it. It shares the switches that the patch leaves alone. */
    public Program with(Program patch) {
        if (patch.isEmpty()) {
            return this;
        }
        List<Allocations> both = ImmutableSet.copyOf(Iterables.concat(allocations, patch.allocations))
                .asList();
        return new Program(overlay(rules, patch.rules), overlay(groups, patch.groups), both);
    }

    private static <K, V> Map<DeviceId, Map<K, V>> overlay(
            Map<DeviceId, Map<K, V>> base, Map<DeviceId, Map<K, V>> top) {
        Map<DeviceId, Map<K, V>> result = new LinkedHashMap<>(base);
        top.forEach((device, entries) -> result.merge(device, entries, (lower, upper) -> {
            Map<K, V> merged = new LinkedHashMap<>(lower);
            merged.putAll(upper);
            return merged;
        }));
        return result;
    }

    /** What has to be written to get from the other Program to this: rules that are new or differ, and new groups. */
    public Program changesFrom(Program other) {
        return new Program(
                filter(rules, other.rules, (mine, theirs) -> !mine.sameActions(theirs)),
                filter(groups, other.groups, (mine, theirs) -> false),
                List.of());
    }

    /** The rules and groups whose place the other Program does not take. */
    public Program minus(Program other) {
        if (other.isEmpty()) {
            return this;
        }
        return new Program(
                filter(rules, other.rules, (mine, theirs) -> false),
                filter(groups, other.groups, (mine, theirs) -> false),
                List.of());
    }

    private static <K, V> Map<DeviceId, Map<K, V>> filter(
            Map<DeviceId, Map<K, V>> from, Map<DeviceId, Map<K, V>> other, BiPredicate<V, V> keepShared) {
        Map<DeviceId, Map<K, V>> result = new LinkedHashMap<>();
        from.forEach((device, mine) -> {
            Map<K, V> theirs = other.getOrDefault(device, Map.of());
            if (theirs.isEmpty()) {
                result.put(device, mine);
            } else if (mine != theirs) {
                mine.forEach((key, value) -> {
                    V shared = theirs.get(key);
                    if (shared == null || keepShared.test(value, shared)) {
                        result.computeIfAbsent(device, id -> new LinkedHashMap<>())
                                .put(key, value);
                    }
                });
            }
        });
        return result;
    }

    /** The part on some switches. */
    public Program on(Predicate<DeviceId> devices) {
        return new Program(
                new LinkedHashMap<>(Maps.filterKeys(rules, devices::test)),
                new LinkedHashMap<>(Maps.filterKeys(groups, devices::test)),
                allocations);
    }

    /**
     * The rules in the batches in which they are written over another Program: by stage, and within each stage before
     * {@link Rule#ENTRY} the new ones first. A rule that is overwritten is in use, and may lead to one that is new.
     */
    public List<List<Rule>> batchesOver(Program present) {
        List<List<Rule>> batches = new ArrayList<>();
        stages().forEach((stage, own) -> batches.addAll(own.stream()
                .collect(groupingBy(
                        rule -> stage < Rule.ENTRY
                                && present.ruleInPlaceOf(rule)
                                        .filter(old -> !old.sameActions(rule))
                                        .isPresent(),
                        TreeMap::new,
                        toList()))
                .values()));
        return batches;
    }

    /** The rules by stage, lowest first. */
    public NavigableMap<Integer, List<Rule>> stages() {
        return rules().stream().collect(groupingBy(Rule::stage, TreeMap::new, toList()));
    }
}
