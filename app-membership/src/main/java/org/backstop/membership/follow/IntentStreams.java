package org.backstop.membership.follow;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.Multimap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.backstop.core.net.Network;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.Link;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.intent.ConnectivityIntent;
import org.onosproject.net.intent.Constraint;
import org.onosproject.net.intent.HostToHostIntent;
import org.onosproject.net.intent.Intent;
import org.onosproject.net.intent.PointToPointIntent;
import org.onosproject.net.intent.SinglePointToMultiPointIntent;
import org.onosproject.net.intent.constraint.AsymmetricPathConstraint;
import org.onosproject.net.intent.constraint.HashedPathSelectionConstraint;
import org.onosproject.net.intent.constraint.LinkTypeConstraint;
import org.onosproject.net.intent.constraint.NonDisruptiveConstraint;
import org.onosproject.net.intent.constraint.PartialFailureConstraint;
import org.onosproject.net.intent.constraint.PathViabilityConstraint;

/** Decides which intents can be protected without changing what they mean, and gives their streams. */
public final class IntentStreams {
    /** These allow any path that a scheme may choose. */
    private static final Set<Class<?>> LENIENT = Set.of(
            AsymmetricPathConstraint.class,
            HashedPathSelectionConstraint.class,
            NonDisruptiveConstraint.class,
            PartialFailureConstraint.class,
            PathViabilityConstraint.class);

    private final Network network;
    private final List<Intent> intents;
    private final int lowestPriority;
    private final Multimap<ConnectPoint, Map.Entry<Intent, Leg>> byIngress = ArrayListMultimap.create();

    /**
     * Prepares the translation.
     *
     * @param intents those of all apps, since one that is not followed may still take precedence
     * @param lowestPriority that of Backstop's lowest rule
     */
    public IntentStreams(Network network, Collection<Intent> intents, int lowestPriority) {
        this.network = network;
        this.intents = intents.stream()
                .sorted(Comparator.comparing(IntentStreams::nameOf))
                .collect(toList());
        this.lowestPriority = lowestPriority;
        for (Intent intent : this.intents) {
            if (intent instanceof ConnectivityIntent) {
                Leg.of((ConnectivityIntent) intent, network)
                        .forEach(leg -> byIngress.put(leg.ingress, Map.entry(intent, leg)));
            }
        }
    }

    private static String nameOf(Intent intent) {
        return intent.appId().name() + ":" + intent.key();
    }

    /** The intents of the named apps. */
    public List<Followed> of(Collection<String> apps) {
        Set<String> names = new HashSet<>();
        List<Followed> followed = new ArrayList<>();
        for (Intent intent : intents) {
            if (apps.contains(intent.appId().name())) {
                followed.add(Followed.of("intent " + nameOf(intent), () -> {
                    List<StreamSpec> specs = translate(intent);
                    require(specs.stream().allMatch(spec -> names.add(spec.name())), "another intent has its name");
                    return specs;
                }));
            }
        }
        return followed;
    }

    private List<StreamSpec> translate(Intent any) {
        require(
                any instanceof HostToHostIntent
                        || any instanceof PointToPointIntent
                        || any instanceof SinglePointToMultiPointIntent,
                "it is a " + any.getClass().getSimpleName()
                        + "; host-to-host, point-to-point and single-to-multipoint intents are followed");
        ConnectivityIntent intent = (ConnectivityIntent) any;
        checkDemands(intent);
        List<Leg> legs = Leg.of(intent, network);
        require(!legs.isEmpty(), "one of its hosts is not known");
        List<StreamSpec> specs = new ArrayList<>();
        for (Leg leg : legs) {
            require(!leg.filtered, "its ports have filters, and a stream leaves as it came");
            checkPrecedence(intent, leg);
            specs.add(new LegStream(leg).spec(nameOf(intent) + (specs.isEmpty() ? "" : ":back"), network));
        }
        // Replies have ports and prefixes the other way round, whereas an intent has one selector for both directions.
        StreamSpec first = specs.get(0);
        boolean symmetric = specs.size() == 2
                && first.kind() == StreamKind.DEMAND
                && first.udpPort().or(first::tcpPort).isEmpty()
                && first.sourcePrefix().or(first::destinationPrefix).isEmpty();
        return symmetric ? List.of(first.withBothWays(true)) : specs;
    }

    private void checkDemands(ConnectivityIntent intent) {
        require(
                intent.priority() < lowestPriority,
                "its priority " + intent.priority() + " is not below Backstop's, which start at " + lowestPriority);
        for (Instruction instruction : intent.treatment().allInstructions()) {
            require(
                    instruction.type() == Instruction.Type.NOACTION,
                    "its treatment has " + instruction + ", and a stream leaves as it came");
        }
        require(
                intent.treatment().meters().isEmpty()
                        && intent.treatment().tableTransition() == null
                        && intent.treatment().writeMetadata() == null,
                "its treatment has a meter, metadata or another table");
        for (Constraint constraint : intent.constraints()) {
            require(
                    isMet(constraint),
                    "Backstop's routes cannot promise its "
                            + constraint.getClass().getSimpleName());
        }
        require(
                !(intent instanceof PointToPointIntent)
                        || ((PointToPointIntent) intent).suggestedPath() == null
                        || ((PointToPointIntent) intent).suggestedPath().isEmpty(),
                "it suggests a path of its own");
    }

    /** Backstop uses direct links only. */
    private static boolean isMet(Constraint constraint) {
        if (constraint instanceof LinkTypeConstraint) {
            LinkTypeConstraint types = (LinkTypeConstraint) constraint;
            return types.isInclusive() == types.types().contains(Link.Type.DIRECT);
        }
        return LENIENT.contains(constraint.getClass());
    }

    /** A stream lies above all intents, so it would take packets away from one that outranks its own. */
    private void checkPrecedence(Intent intent, Leg leg) {
        for (Map.Entry<Intent, Leg> rival : byIngress.get(leg.ingress)) {
            if (rival.getKey().priority() > intent.priority()
                    && rival.getValue().mayOverlap(leg)) {
                throw new BadInputException(
                        "the intent " + nameOf(rival.getKey()) + " has a higher priority and may take its packets");
            }
        }
    }

    private static void require(boolean fine, String reason) {
        if (!fine) {
            throw new BadInputException(reason);
        }
    }
}
