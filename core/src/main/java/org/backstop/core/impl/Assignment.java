package org.backstop.core.impl;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.backstop.core.impl.watch.Senders;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Network;
import org.backstop.core.net.Risks;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.LearnRange;
import org.backstop.core.traffic.Resolution;
import org.backstop.core.traffic.Risk;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;

/** Which scheme serves which stream on one snapshot, and why the others wait. Immutable. */
final class Assignment {
    private final Traffic traffic;
    private final Network network;
    private final List<Scheme<?>> schemes;
    private final Map<String, String> senders;
    private final Map<String, List<Stream>> byScheme = new HashMap<>();
    private final Map<String, List<String>> waiting = new HashMap<>();
    private final Map<String, String> overridden;
    private final Set<Endpoint> hosts = new HashSet<>();
    private final Risks risks;
    private final Resolution resolution;
    private final List<String> unknownInRisks = new ArrayList<>();

    Assignment(Traffic traffic, Network network, List<Scheme<?>> schemes) {
        this(traffic, network, schemes, Map.of());
    }

    /** The last argument is a {@linkplain Senders#snapshot snapshot} of the senders that were learnt. */
    Assignment(Traffic traffic, Network network, List<Scheme<?>> schemes, Map<String, String> senders) {
        this(traffic, network, schemes, senders, Resolution.of(traffic, network, spec -> Senders.of(spec, senders)));
    }

    private Assignment(
            Traffic traffic,
            Network network,
            List<Scheme<?>> schemes,
            Map<String, String> senders,
            Resolution resolution) {
        this.resolution = resolution;
        this.senders = senders;
        this.traffic = traffic;
        this.network = network;
        this.schemes = schemes;
        this.risks = Risks.of(Lists.transform(
                traffic.risks(), risk -> risk.in(network, unknown -> unknownInRisks.add(unknown.getMessage()))));
        waiting.putAll(resolution.waiting());
        overridden = resolution.overridden();
        resolution.mistakes().forEach((name, mistake) -> waiting.put(name, List.of(mistake)));
        for (Stream stream : resolution.streams()) {
            hosts.add(stream.source());
            hosts.addAll(stream.receivers());
            try {
                Scheme<?> owner = owner(stream.spec(), schemes);
                Deployment.checkCarries(owner, stream);
                byScheme.computeIfAbsent(owner.name(), name -> new ArrayList<>())
                        .add(stream);
            } catch (BadInputException e) {
                Optional<String> absent = stream.spec().scheme().filter(name -> !isActive(name));
                waiting.put(
                        stream.spec().name(),
                        List.of(absent.map(name -> "the app org.backstop." + name + " is not active")
                                .orElse(e.getMessage())));
            }
        }
    }

    /** The scheme that the stream names or, if it names none, the first active one for its kind. */
    static Scheme<?> owner(StreamSpec spec, List<Scheme<?>> schemes) {
        List<String> fitting = schemes.stream()
                .filter(s -> s.protects(spec.kind()))
                .map(Scheme::name)
                .collect(toList());
        if (spec.scheme().isEmpty() && fitting.isEmpty()) {
            throw spec.mistake("no scheme for a " + spec.kind() + " is active; activate one of Backstop's apps");
        }
        String name = spec.scheme().orElseGet(() -> fitting.get(0));
        Scheme<?> owner = schemes.stream()
                .filter(s -> s.name().equals(name))
                .findFirst()
                .orElseThrow(() -> spec.mistake(
                        "no scheme named " + Names.quote(name) + " is active" + Names.suggest(name, fitting)));
        if (!owner.protects(spec.kind())) {
            throw spec.mistake(name + " protects " + owner.kind() + "s, not " + spec.kind() + "s");
        }
        return owner;
    }

    /**
     * Throws for the first mistake in a stream that is new or changed. Those that were there before do not count, or
     * one old mistake would block every edit.
     *
     * @param installed whether there is an app, active or not, for a scheme's name
     */
    void check(Traffic proposed, Predicate<String> installed) {
        Set<StreamSpec> old = new HashSet<>(traffic.specs());
        // Old streams first, so that of two that match the same packets the new one is the mistake.
        List<StreamSpec> ordered = new ArrayList<>(proposed.specs());
        ordered.sort(Comparator.comparing(spec -> !old.contains(spec)));
        Map<String, String> mistakes =
                Resolution.of(Traffic.of(ordered), network).mistakes();
        for (StreamSpec spec : Iterables.filter(ordered, spec -> !old.contains(spec))) {
            // Before any switch has connected, no name can be called wrong.
            if (mistakes.containsKey(spec.name()) && !network.switches().isEmpty()) {
                throw new BadInputException(mistakes.get(spec.name()));
            }
            checkScheme(spec, installed);
        }
        for (Risk risk : proposed.risks()) {
            if (!traffic.risks().contains(risk) && !network.cables().isEmpty()) {
                risk.in(network);
            }
        }
        for (LearnRange range : proposed.learn()) {
            if (!traffic.learn().contains(range)) {
                String first = range.groups().address().toString();
                checkScheme(range.applyTo(StreamSpec.group(range.toString(), first, "any", List.of("any"))), installed);
            }
        }
    }

    private void checkScheme(StreamSpec spec, Predicate<String> installed) {
        Optional<String> scheme = spec.scheme();
        if (scheme.isPresent() && (isActive(scheme.get()) || !installed.test(scheme.get()))) {
            owner(spec, schemes);
        }
    }

    private boolean isActive(String scheme) {
        return schemes.stream().anyMatch(active -> active.name().equals(scheme));
    }

    boolean isFor(Traffic otherTraffic, Network otherNetwork, List<Scheme<?>> otherSchemes) {
        return network == otherNetwork && traffic.equals(otherTraffic) && schemes.equals(otherSchemes);
    }

    /** Its successor. An edit binds only the streams that it touches. */
    Assignment next(
            Traffic otherTraffic,
            Network otherNetwork,
            List<Scheme<?>> otherSchemes,
            Map<String, String> otherSenders) {
        return network == otherNetwork && knows(otherSenders)
                ? new Assignment(otherTraffic, network, otherSchemes, senders, resolution.next(otherTraffic))
                : new Assignment(otherTraffic, otherNetwork, otherSchemes, otherSenders);
    }

    /** The same for other streams. */
    Assignment with(List<StreamSpec> specs) {
        return next(Traffic.of(specs), network, schemes, senders);
    }

    List<String> schemeNames() {
        return Lists.transform(schemes, Scheme::name);
    }

    Traffic traffic() {
        return traffic;
    }

    /** The streams that status lists: all but those that an app has handed in and that give way to another. */
    Iterable<StreamSpec> specs() {
        return Iterables.filter(traffic.specs(), spec -> !overridden.containsKey(spec.name()));
    }

    Risks risks() {
        return risks;
    }

    /** The links and switches that risks name and the network lacks. */
    List<String> unknownInRisks() {
        return unknownInRisks;
    }

    Map<String, String> overridden() {
        return overridden;
    }

    List<Stream> streams(String scheme) {
        return byScheme.getOrDefault(scheme, List.of());
    }

    /** Why the stream is not served, or not in full; empty if nothing is missing. */
    List<String> waitingFor(String stream) {
        return waiting.getOrDefault(stream, List.of());
    }

    boolean knows(Map<String, String> otherSenders) {
        return senders.equals(otherSenders);
    }

    Iterable<Stream> served() {
        return Iterables.concat(byScheme.values());
    }

    Set<Endpoint> hosts() {
        return hosts;
    }
}
