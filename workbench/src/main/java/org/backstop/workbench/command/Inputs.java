package org.backstop.workbench.command;

import static com.google.common.base.Preconditions.checkNotNull;
import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.backstop.core.net.Network;
import org.backstop.core.net.Risks;
import org.backstop.core.net.Switch;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.settings.Settings;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.Resolution;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;
import org.backstop.core.traffic.Workloads;
import org.backstop.formats.read.NetworkFile;
import org.backstop.formats.read.NetworkFiles;
import org.backstop.formats.read.TrafficFiles;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * The options that say what to plan for: traffic, seed and settings. A picocli mixin; the command {@linkplain #open
 * opens} its network file first.
 */
public final class Inputs {
    static final String ENCODING_HELP = "The code page of files that are not Unicode, such as windows-1250.";

    private static final int DEFAULT_STREAMS = 8;
    private static final int MOST_STREAMS = 50_000;
    private static final List<String> LAYOUT_KEYS =
            List.of("firstTable", "priority", "firstLabel", "lastLabel", "encapsulation", "linkMtu", "hostMtu");

    @Option(
            names = "--traffic",
            paramLabel = "FILE",
            description = "The streams: JSON, a table, a matrix or an SCD file.")
    private Path trafficFile;

    @Option(names = "--random", paramLabel = "N", description = "N generated streams.")
    private Integer random;

    @Option(names = "--all-pairs", description = "A demand for every pair of hosts, or a group from each to all.")
    private boolean allPairs;

    @Option(names = "--seed", paramLabel = "S", description = "For all that is random (default: 1).")
    private long seed = 1;

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "A setting; 'backstop settings' lists them.")
    private Map<String, String> set = new LinkedHashMap<>();

    @Option(names = "--encoding", paramLabel = "NAME", description = ENCODING_HELP)
    private Charset encoding;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    private Path path;
    private NetworkFile file;

    /** Reads the network file. */
    public NetworkFile open(Path networkFile) {
        if ((trafficFile == null ? 0 : 1) + (random == null ? 0 : 1) + (allPairs ? 1 : 0) > 1) {
            throw new BadInputException("give only one of --traffic, --random and --all-pairs");
        }
        if (random != null && (random < 0 || random > MOST_STREAMS)) {
            throw new BadInputException("--random must be from 0 to " + MOST_STREAMS + ", not " + random);
        }
        path = networkFile;
        file = NetworkFiles.read(networkFile, encoding);
        assumed(networkFile, file.assumptions());
        return file;
    }

    /** Tells the command's {@link Output}, so that no command can forget to. */
    private void assumed(Path source, List<String> sentences) {
        command.mixins().values().stream()
                .map(CommandSpec::userObject)
                .filter(Output.class::isInstance)
                .forEach(output -> ((Output) output).assumed(source, sentences));
    }

    /** Goes on with a changed form of the file's network, which has the same switches and hosts. */
    public void replace(Network network) {
        file = file().with(network);
    }

    public boolean hasFile() {
        return file != null;
    }

    public NetworkFile file() {
        return checkNotNull(file, "no network file was opened");
    }

    public long seed() {
        return seed;
    }

    /** Whether an option names the traffic. */
    public boolean hasTraffic() {
        return trafficFile != null || random != null || allPairs;
    }

    public boolean isSet(String key) {
        return set.containsKey(key);
    }

    /** The keys that can be set for a scheme, its own and its offline planner's, with their defaults. */
    public static Map<String, String> defaults(Scheme<?> scheme) {
        Map<String, String> known = new LinkedHashMap<>(scheme.defaults().values());
        Schemes.offlinePlanner(scheme).ifPresent(planner -> known.putAll(planner.parameters()));
        return known;
    }

    /** The defaults with {@code --set} applied; a key that is not among them is refused. */
    public Map<String, String> values(Map<String, String> defaults) {
        checkKeys(set.keySet(), defaults.keySet());
        return over(defaults);
    }

    static void checkKeys(Set<String> given, Set<String> known) {
        for (String key : given) {
            if (!known.contains(key)) {
                throw new BadInputException(
                        "there is no setting " + Names.quote(key) + Names.suggest(key, new TreeSet<>(known)));
            }
        }
    }

    private Map<String, String> over(Map<String, String> defaults) {
        return ImmutableMap.copyOf(Maps.transformEntries(
                defaults, (key, value) -> set.getOrDefault(key, value).strip()));
    }

    /** The scheme's settings, with those of {@code --set} that it declares. */
    public Settings settings(Scheme<?> scheme) {
        return scheme.defaults().withKnown(set);
    }

    /** The scheme itself, or its stand-in if {@code --set} asks for an offline planner. */
    public Scheme<?> planner(Scheme<?> scheme) {
        return Schemes.offlinePlanner(scheme)
                .<Scheme<?>>map(planner -> planner.replace(scheme, over(planner.parameters())))
                .orElse(scheme);
    }

    /** Plans and compiles the scheme's streams on the file's network. */
    public Deployment deploy(Scheme<?> scheme, Consumer<String> note) {
        return deployWithOthers(scheme, note).get(0);
    }

    /**
     * That deployment and, where links could overflow, those of the other schemes after it, all fitted to each other.
     */
    List<Deployment> deployWithOthers(Scheme<?> scheme, Consumer<String> note) {
        Map<String, String> known = defaults(scheme);
        LAYOUT_KEYS.forEach(key -> known.putIfAbsent(key, Settings.core().text(key)));
        Settings core = Settings.core().withKnown(values(known));
        Traffic traffic = traffic(scheme.kind(), note);
        Network network = file().network();
        List<Stream> own = streams(scheme, traffic, note);
        Risks risks = inTraffic(() -> Risks.of(Lists.transform(traffic.risks(), risk -> risk.in(network))));
        Problem problem = new Problem(network, own, settings(scheme), risks);
        return SharedLinks.deploy(planner(scheme), problem, core, () -> Resolution.of(traffic, network)
                .streams());
    }

    private <T> T inTraffic(Supplier<T> work) {
        try {
            return work.get();
        } catch (BadInputException e) {
            throw e.at((trafficFile == null ? path : trafficFile).toString());
        }
    }

    /** The streams that the scheme owns. The whole traffic is checked, other schemes' streams too. */
    public List<Stream> streams(Scheme<?> scheme, Consumer<String> note) {
        return streams(scheme, traffic(scheme.kind(), note), note);
    }

    private List<Stream> streams(Scheme<?> scheme, Traffic traffic, Consumer<String> note) {
        return inTraffic(() -> {
            List<Stream> all = Resolution.of(traffic, file().network()).orThrow();
            List<Stream> owned =
                    all.stream().filter(stream -> owns(scheme, stream.spec())).collect(toList());
            if (owned.isEmpty() && !all.isEmpty()) {
                throw new BadInputException("none of its streams is for " + scheme.name() + ", which protects "
                        + scheme.kind() + "s that name no other scheme");
            }
            owned.forEach(stream -> Deployment.checkCarries(scheme, stream));
            if (all.isEmpty()) {
                note.accept("There are no streams, so nothing is due.");
            }
            if (owned.size() < all.size()) {
                note.accept("Streams for other schemes were left out: " + (all.size() - owned.size()) + ".");
            }
            return owned;
        });
    }

    private static boolean owns(Scheme<?> scheme, StreamSpec spec) {
        if (spec.scheme().isEmpty()) {
            return scheme.protects(spec.kind());
        }
        Scheme<?> owner;
        try {
            owner = Schemes.named(spec.scheme().get());
        } catch (BadInputException e) {
            throw spec.mistake(e.getMessage());
        }
        if (!owner.protects(spec.kind())) {
            throw spec.mistake(owner.name() + " protects " + owner.kind() + "s, not " + spec.kind() + "s");
        }
        return owner.name().equals(scheme.name());
    }

    /** From the options; or else the file's own traffic, if it has some of that kind; or else a few random streams. */
    public Traffic traffic(StreamKind kind, Consumer<String> note) {
        if (trafficFile != null) {
            return TrafficFiles.read(
                    trafficFile, file(), encoding, sentence -> assumed(trafficFile, List.of(sentence)));
        }
        try {
            return hasTraffic() ? generated(kind) : unnamed(kind, note);
        } catch (BadInputException e) {
            throw e.at(path.toString());
        }
    }

    private Traffic generated(StreamKind kind) {
        Network network = file().network();
        long hosts = network.hosts().size();
        if (allPairs && hosts * (hosts - 1) > 20L * MOST_STREAMS) {
            throw new BadInputException(hosts + " hosts make too many pairs for --all-pairs; use --random N");
        }
        return allPairs ? Workloads.allPairs(network, kind) : Workloads.random(network, kind, random, seed);
    }

    private Traffic unnamed(StreamKind kind, Consumer<String> note) {
        if (file().demands().specs().stream().anyMatch(spec -> spec.kind() == kind)) {
            note.accept("The traffic is the network file's own.");
            return file.demands();
        }
        List<String> ends = Lists.transform(file.terminals(), Switch::name);
        if (kind == StreamKind.GROUP && ends.size() > 1) {
            note.accept("The traffic is one group from the file's first terminal to the others.");
            return Traffic.of(
                    List.of(StreamSpec.group("terminals", "239.1.0.1", ends.get(0), ends.subList(1, ends.size()))));
        }
        note.accept("No traffic was given, so this is --random " + DEFAULT_STREAMS + " --seed " + seed + ".");
        return Workloads.random(file.network(), kind, DEFAULT_STREAMS, seed);
    }
}
