package org.backstop.core.traffic;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;

/**
 * The traffic document: streams in the order of their declaration, what to learn and follow, and what fails together.
 * Names are unique.
 */
public final class Traffic {
    /** No streams. */
    public static final Traffic EMPTY = of(List.of());

    private final ImmutableMap<String, StreamSpec> byName;
    private final List<LearnRange> learn;
    private final Follow follow;
    private final List<Risk> risks;

    private Traffic(Map<String, StreamSpec> byName, List<LearnRange> learn, Follow follow, List<Risk> risks) {
        this.risks = List.copyOf(risks);
        this.byName = ImmutableMap.copyOf(byName);
        this.learn = List.copyOf(learn);
        this.follow = follow;
    }

    public static Traffic of(Iterable<StreamSpec> specs) {
        Map<String, StreamSpec> byName = new LinkedHashMap<>();
        for (StreamSpec spec : specs) {
            if (byName.putIfAbsent(spec.name(), spec) != null) {
                throw spec.mistake("another stream has that name; remove it first, or choose another name");
            }
        }
        Twins.names(byName.values());
        return new Traffic(byName, List.of(), Follow.NOTHING, List.of());
    }

    /** Other streams, with the rest of the document as it is. */
    public Traffic withSpecs(Iterable<StreamSpec> specs) {
        return new Traffic(of(specs).byName, learn, follow, risks);
    }

    /** Where ranges overlap, the narrowest holds. */
    public List<LearnRange> learn() {
        return learn;
    }

    public Traffic withLearn(List<LearnRange> ranges) {
        Set<Object> seen = new HashSet<>();
        for (LearnRange range : ranges) {
            if (!seen.add(range.groups())) {
                throw LearnRange.mistake(range, "it is there twice");
            }
        }
        return new Traffic(byName, ranges, follow, risks);
    }

    public Follow follow() {
        return follow;
    }

    public Traffic withFollow(Follow value) {
        return new Traffic(byName, learn, value, risks);
    }

    public List<Risk> risks() {
        return risks;
    }

    public Traffic withRisks(List<Risk> declared) {
        Set<String> seen = new HashSet<>();
        for (Risk risk : declared) {
            if (!seen.add(risk.name())) {
                throw risk.mistake("another risk has that name");
            }
        }
        return new Traffic(byName, learn, follow, declared);
    }

    /** The risk of that name, or an error that suggests the nearest. */
    public Risk risk(String name) {
        return risks.stream()
                .filter(risk -> risk.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException("no risk is named " + Names.quote(name)
                        + Names.suggest(name, Lists.transform(risks, Risk::name))));
    }

    /** Whether it has {@code learn} or {@code follow}, which need the app {@code org.backstop.membership}. */
    public boolean needsMembership() {
        return !learn.isEmpty() || !follow.isEmpty();
    }

    public List<StreamSpec> specs() {
        return byName.values().asList();
    }

    /** The stream of that name, or an error that suggests the nearest. */
    public StreamSpec named(String name) {
        StreamSpec spec = byName.get(name);
        if (spec == null) {
            throw new BadInputException(
                    "no stream is named " + Names.quote(name) + Names.suggest(name, byName.keySet()));
        }
        return spec;
    }

    public Traffic with(StreamSpec spec) {
        return withSpecs(Iterables.concat(specs(), List.of(spec)));
    }

    /** With that stream in the place of the one of its name, which must exist. */
    public Traffic replacing(StreamSpec spec) {
        Map<String, StreamSpec> changed = new LinkedHashMap<>(byName);
        changed.put(named(spec.name()).name(), spec);
        return withSpecs(changed.values());
    }

    /** Without the named streams, all of which must exist. */
    public Traffic without(Collection<String> names) {
        Map<String, StreamSpec> left = new LinkedHashMap<>(byName);
        names.forEach(name -> left.remove(named(name).name()));
        return new Traffic(left, learn, follow, risks);
    }

    @Override
    public boolean equals(Object other) {
        return this == other || (other instanceof Traffic && fields().equals(((Traffic) other).fields()));
    }

    private List<Object> fields() {
        return List.of(specs(), learn, follow, risks);
    }

    @Override
    public int hashCode() {
        return specs().hashCode();
    }
}
