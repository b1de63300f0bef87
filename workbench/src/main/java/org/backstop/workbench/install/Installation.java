package org.backstop.workbench.install;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.text.Table;
import org.backstop.formats.oar.AppArchive;

/**
 * Brings a set of apps into an ONOS, all or none: if one does not start, the apps that were there before are put back.
 * The switches keep their rules meanwhile. An app that already runs from the same archive is left alone.
 */
public final class Installation {
    private final OnosApps onos;
    private final RuleHold hold;
    private final Consumer<String> progress;
    private final Table outcome = new Table("app", "version", "result");
    private final List<String> problems = new ArrayList<>();
    private boolean rulesLost;

    /** The patience is how long each app may take to start. */
    public Installation(OnosRest rest, Duration patience, Consumer<String> progress) {
        this.onos = new OnosApps(rest, patience);
        this.hold = new RuleHold(rest);
        this.progress = progress;
    }

    /** The named apps (all, if none is named) and those that they need, each after those that it needs. */
    public static List<AppArchive> select(List<AppArchive> available, List<String> names) {
        Map<String, AppArchive> byName = new TreeMap<>();
        for (AppArchive app : available) {
            if (byName.put(app.name(), app) != null) {
                throw new BadInputException("two archives hold " + app.name() + "; remove the older one");
            }
        }
        List<AppArchive> wanted = names.isEmpty() ? new ArrayList<>(byName.values()) : new ArrayList<>();
        for (String name : names) {
            wanted.add(available.stream()
                    .filter(app -> app.name().equals(Names.fold(name))
                            || app.shortName().equals(Names.fold(name)))
                    .findFirst()
                    .orElseThrow(() -> new BadInputException("there is no app " + Names.quote(name)
                            + Names.suggest(name, Lists.transform(available, AppArchive::shortName)))));
        }
        List<AppArchive> ordered = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        wanted.forEach(app -> visit(app, byName, seen, ordered));
        return ordered;
    }

    private static void visit(
            AppArchive app, Map<String, AppArchive> known, Set<String> seen, List<AppArchive> ordered) {
        if (seen.add(app.name())) {
            app.requires().stream()
                    .filter(known::containsKey)
                    .forEach(name -> visit(known.get(name), known, seen, ordered));
            ordered.add(app);
        }
    }

    /**
     * Installs and activates apps, given in the order of {@link #select}.
     *
     * @param available the archives at hand, from which installed apps that depend on a replaced one are renewed
     * @param reinstall whether to replace even the apps that run from the same archive
     */
    public void run(List<AppArchive> wanted, List<AppArchive> available, boolean reinstall) {
        Map<String, JsonNode> installed = onos.installed();
        Map<String, AppArchive> incoming = new LinkedHashMap<>();
        Map<String, AppArchive> outgoing = new LinkedHashMap<>();
        for (AppArchive app : wanted) {
            checkRequirements(app, installed.keySet(), wanted);
            AppArchive old = installed.containsKey(app.name()) ? onos.download(app.name()) : null;
            if (old != null
                    && !reinstall
                    && Arrays.equals(old.bytes(), app.bytes())
                    && Collections.disjoint(app.requires(), outgoing.keySet())
                    && onos.obstacle(app).isEmpty()) {
                outcome.add(app.name(), app.version(), "already running");
                continue;
            }
            incoming.put(app.name(), app);
            if (old != null) {
                outgoing.put(app.name(), old);
            }
        }
        addDependants(installed, available, incoming, outgoing);
        Predicate<AppArchive> wasActive = app -> OnosApps.isActive(installed.get(app.name()));
        try {
            replace(
                    inOrder(outgoing),
                    inOrder(incoming),
                    app -> wanted.contains(app) || wasActive.test(app),
                    wasActive);
            // Also ends what an earlier run has left when it broke off.
            hold.set(false);
        } catch (BadInputException e) {
            throw new BadInputException(e.getMessage() + ". The installation has broken off. " + advice(), e);
        }
        if (!problems.isEmpty()) {
            problems.add(advice());
        }
    }

    private String advice() {
        return (rulesLost
                        ? "The earlier release has removed its rules, so a stream stays interrupted until its app runs."
                        : "The switches keep their rules and traffic goes on, but only a running app answers failures.")
                + " Correct the cause and run this command again, or run it from the earlier release";
    }

    private static List<AppArchive> inOrder(Map<String, AppArchive> apps) {
        return select(List.copyOf(apps.values()), List.of());
    }

    private static void checkRequirements(AppArchive app, Set<String> installed, List<AppArchive> wanted) {
        for (String name : app.requires()) {
            if (!installed.contains(name)
                    && wanted.stream().noneMatch(other -> other.name().equals(name))) {
                throw new BadInputException(app.name() + " needs the app " + name
                        + ", which this ONOS lacks; install that first, or leave this one out with --apps");
            }
        }
    }

    /** ONOS uninstalls whatever depends on an app along with it, so that has to come back too. */
    private void addDependants(
            Map<String, JsonNode> installed,
            List<AppArchive> available,
            Map<String, AppArchive> incoming,
            Map<String, AppArchive> outgoing) {
        int before;
        do {
            before = outgoing.size();
            installed.forEach((name, app) -> {
                if (!outgoing.containsKey(name)
                        && Iterables.any(app.path("requiredApps"), needed -> outgoing.containsKey(needed.asText()))) {
                    AppArchive old = onos.download(name);
                    outgoing.put(name, old);
                    incoming.put(
                            name,
                            available.stream()
                                    .filter(fresh -> fresh.name().equals(name))
                                    .findFirst()
                                    .orElse(old));
                }
            });
        } while (outgoing.size() > before);
    }

    private void replace(
            List<AppArchive> outgoing,
            List<AppArchive> incoming,
            Predicate<AppArchive> activate,
            Predicate<AppArchive> wasActive) {
        removeAll(outgoing);
        List<AppArchive> tried = new ArrayList<>();
        for (AppArchive app : incoming) {
            if (problems.isEmpty()) {
                progress.accept("Installing " + app.name() + " " + app.version() + "...");
                tried.add(app);
                onos.install(app, activate.test(app))
                        .ifPresent(cause -> problems.add(
                                app.name() + " did not start: " + cause + "; ONOS's log (log:display) says why"));
            }
        }
        if (problems.isEmpty()) {
            for (AppArchive app : incoming) {
                String done =
                        outgoing.stream().anyMatch(old -> old.name().equals(app.name())) ? "replaced" : "installed";
                outcome.add(
                        app.name(), app.version(), done + (activate.test(app) ? ", running" : ", inactive as before"));
            }
            return;
        }
        removeAll(tried);
        tried.forEach(app -> outcome.add(app.name(), app.version(), "taken out again"));
        for (AppArchive old : outgoing) {
            progress.accept("Putting back " + old.name() + " " + old.version() + "...");
            Optional<String> cause = onos.install(old, wasActive.test(old));
            cause.ifPresent(text -> problems.add("the earlier " + old.name() + " did not start again: " + text));
            outcome.add(
                    old.name(), old.version(), cause.isEmpty() ? "earlier one put back" : "earlier one not running");
        }
    }

    private void removeAll(List<AppArchive> apps) {
        for (AppArchive app : Lists.reverse(apps)) {
            // Each time, since the hold lapses, and since a core that has just been installed has none yet.
            hold.set(true);
            if (!rulesLost && hold.isUnsupported()) {
                rulesLost = true;
                progress.accept("The running release cannot hand its rules over, so streams will be interrupted.");
            }
            progress.accept("Removing " + app.name() + " " + app.version() + "...");
            onos.remove(app).ifPresent(cause -> problems.add(app.name() + ": " + cause));
        }
    }

    /** What became of each app. */
    public Table outcome() {
        return outcome;
    }

    /** Empty if every app runs. */
    public List<String> problems() {
        return List.copyOf(problems);
    }
}
