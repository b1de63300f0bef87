package org.backstop.detour.plan;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import com.google.common.primitives.Ints;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Switch;
import org.backstop.core.scheme.Problem;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.Stream;

/**
 * Paths that were planned elsewhere, such as by the exact solver. They are given by the names of switches, since ids
 * and ports differ between a file and ONOS, and kept in a setting, so that ONOS stores and shares them.
 */
public final class LoadedPlan {
    /** The setting that holds {@link #encode()}. */
    public static final String SETTING = "loadedPlan";
    /** The setting's value while no plan is loaded. */
    public static final String NONE = "none";
    /** The size of the largest document, in bytes. */
    public static final int MOST_BYTES = 32 << 20;

    private static final int MOST_ENCODED = 1 << 20;
    private static final int VERSION = 1;
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Map<String, JsonNode> demands = new LinkedHashMap<>();

    private LoadedPlan() {}

    /** The document of a plan: per demand its primary path, and per hop of that a whole backup path or null. */
    public static ObjectNode save(DetourPlan plan) {
        ObjectNode document = JSON.createObjectNode().put("version", VERSION);
        document.set("summary", JSON.valueToTree(plan.summary()));
        ArrayNode list = document.putArray("demands");
        for (Routing routing : plan.routings()) {
            Switch source = routing.stream().source().attachment();
            ObjectNode demand = list.addObject().put("name", routing.stream().name());
            demand.set("primary", names(source, plan.primary(routing)));
            ArrayNode backups = demand.putArray("backups");
            for (int[] path : routing.paths.byHop) {
                backups.add(path == null ? JSON.nullNode() : names(source, plan.graph.arcs(path)));
            }
        }
        return document;
    }

    private static ArrayNode names(Switch source, List<Arc> path) {
        ArrayNode names = JSON.createArrayNode().add(source.name());
        path.forEach(arc -> names.add(arc.dst().name()));
        return names;
    }

    /** Reads a document, and throws {@link BadInputException} if it is none. */
    public static LoadedPlan parse(byte[] bytes) {
        JsonNode document;
        try {
            document = JSON.readTree(bytes);
        } catch (IOException | StackOverflowError e) {
            throw new BadInputException("it is not JSON; write a plan with ./backstop plan detour-planning --out", e);
        }
        if (document.path("version").asInt() != VERSION
                || !document.path("demands").isArray()) {
            throw new BadInputException("it is not a detour plan of version " + VERSION
                    + "; write one with ./backstop plan detour-planning --out");
        }
        LoadedPlan plan = new LoadedPlan();
        for (JsonNode demand : document.get("demands")) {
            String name = demand.path("name").asText();
            JsonNode backups = demand.path("backups");
            if (!isPath(demand.path("primary"))
                    || !backups.isArray()
                    || backups.size() != demand.get("primary").size() - 1
                    || !Iterables.all(backups, path -> path.isNull() || isPath(path))) {
                throw new BadInputException("demand " + Names.quote(name)
                        + " needs a list of switches as primary, and in backups such a list, or null, for each hop");
            }
            if (plan.demands.put(name, demand) != null) {
                throw new BadInputException("demand " + Names.quote(name) + " is listed twice");
            }
        }
        return plan;
    }

    private static boolean isPath(JsonNode node) {
        return node.isArray() && node.size() > 0 && Iterables.all(node, JsonNode::isTextual);
    }

    /** As the setting's value: compressed, and in letters that no configuration file gives a meaning. */
    public String encode() {
        ObjectNode document = JSON.createObjectNode().put("version", VERSION);
        document.putArray("demands").addAll(demands.values());
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(JSON.writeValueAsBytes(document));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        String text = Base64.getUrlEncoder().withoutPadding().encodeToString(bytes.toByteArray());
        if (text.length() > MOST_ENCODED) {
            throw new BadInputException("the plan is over 1 MB when compressed; load part of it");
        }
        return text;
    }

    static LoadedPlan decode(String text) {
        if (text.isEmpty() || text.equals(NONE)) {
            return new LoadedPlan();
        }
        try (InputStream in = new GZIPInputStream(
                new ByteArrayInputStream(Base64.getUrlDecoder().decode(text)))) {
            return parse(in.readNBytes(MOST_BYTES));
        } catch (IOException | IllegalArgumentException e) {
            throw new BadInputException(
                    "setting " + SETTING + " holds no plan; set it with backstop-detour-load, or to " + NONE, e);
        }
    }

    public int size() {
        return demands.size();
    }

    /**
     * Throws {@link BadInputException} unless the problem, with all its links up, would be planned just as this plan
     * says: every demand is declared, every path exists and avoids its failure, and all fits.
     */
    public void check(Problem problem) {
        Problem trial = new Problem(
                problem.network().whole(),
                problem.streams(),
                problem.settings().with(SETTING, encode()),
                problem.risks());
        Graph graph = new Graph(trial, new Options(trial.settings()));
        Map<String, Stream> streams = Maps.uniqueIndex(problem.streams(), Stream::name);
        for (String name : demands.keySet()) {
            if (!streams.containsKey(name)) {
                throw new BadInputException("demand " + Names.quote(name) + " is not among those that detour-planning"
                        + " serves; declare it first" + Names.suggest(name, streams.keySet()));
            }
            if (paths(graph, streams.get(name)) == null) {
                throw new BadInputException(
                        "the primary path of demand " + Names.quote(name) + " is not in this network,"
                                + " or not the one declared; the switches need the names that they have in the plan");
            }
        }
        DetourPlan plan = Planning.plan(trial, Optional.empty(), Optional.empty());
        for (String name : demands.keySet()) {
            if (!isFollowed(plan, plan.routing(name))) {
                throw new BadInputException(
                        "the backup paths of demand " + Names.quote(name) + " are not in this network,"
                                + " do not avoid their failures, or do not fit; plan again with these settings");
            }
        }
    }

    long followers(DetourPlan plan) {
        return plan.routings().stream()
                .filter(routing -> isFollowed(plan, routing))
                .count();
    }

    private boolean isFollowed(DetourPlan plan, Routing routing) {
        return routing != null && routing.paths.sameAs(paths(plan.graph, routing.stream()));
    }

    /** What the plan has for a stream, as far as it exists; null if it has no primary path that the stream can take. */
    Paths paths(Graph graph, Stream stream) {
        JsonNode demand = demands.get(stream.name());
        int[] primary = demand == null ? null : resolve(graph, stream, demand.get("primary"), new int[0], -1);
        if (primary == null
                || !(stream.path().isEmpty()
                        || Lists.transform(graph.arcs(primary), Arc::dst)
                                .equals(stream.path().subList(1, stream.path().size())))) {
            return null;
        }
        int[][] byHop = new int[primary.length][];
        Arrays.setAll(
                byHop,
                hop -> resolve(graph, stream, demand.get("backups").get(hop), primary, graph.cable[primary[hop]]));
        return new Paths(primary, byHop);
    }

    /** The simple path between the stream's ends that has those names, or null. Of parallel links, the primary's. */
    private static int[] resolve(Graph graph, Stream stream, JsonNode names, int[] primary, int deadCable) {
        Switch at = stream.source().attachment();
        if (names.isNull() || !isNamed(at, names.get(0))) {
            return null;
        }
        Set<Switch> visited = Sets.newHashSet(at);
        List<Arc> path = new ArrayList<>();
        for (JsonNode name : Iterables.skip(names, 1)) {
            Optional<Arc> next = graph.network.arcsFrom(at).stream()
                    .filter(arc -> isNamed(arc.dst(), name) && !visited.contains(arc.dst()))
                    .filter(arc -> arc.cable().index() != deadCable)
                    .min(Comparator.comparing((Arc arc) -> !Ints.contains(primary, arc.index()))
                            .thenComparingDouble(Arc::metric));
            if (next.isEmpty()) {
                return null;
            }
            path.add(next.get());
            at = next.get().dst();
            visited.add(at);
        }
        return at.equals(stream.receivers().get(0).attachment()) ? Graph.indexes(path) : null;
    }

    private static boolean isNamed(Switch at, JsonNode name) {
        return Names.fold(at.name()).equals(Names.fold(name.asText()))
                || at.id().toString().equals(name.asText());
    }
}
