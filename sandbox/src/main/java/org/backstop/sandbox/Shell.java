package org.backstop.sandbox;

import static java.util.stream.Collectors.toList;

import com.google.common.base.Strings;
import com.google.common.collect.Lists;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.felix.gogo.runtime.CommandNotFoundException;
import org.apache.felix.gogo.runtime.threadio.ThreadIOImpl;
import org.apache.felix.service.command.Function;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.apache.karaf.shell.api.console.Command;
import org.apache.karaf.shell.api.console.CommandLine;
import org.apache.karaf.shell.api.console.Completer;
import org.apache.karaf.shell.api.console.Parser;
import org.apache.karaf.shell.api.console.Session;
import org.apache.karaf.shell.impl.action.command.ManagerImpl;
import org.apache.karaf.shell.impl.console.SessionFactoryImpl;
import org.apache.karaf.shell.support.parsing.DefaultParser;
import org.backstop.core.net.Switch;
import org.backstop.core.text.Names;
import org.backstop.core.text.Table;
import org.osgi.framework.Bundle;
import org.osgi.framework.wiring.BundleWiring;

/** Karaf's shell, as ONOS has it, with the commands of the active bundles and the sandbox's {@link Controls}. */
final class Shell implements AutoCloseable {
    private static final String SCOPE = "onos";

    private final Sandbox sandbox;
    private final Controls controls;
    private final ThreadIOImpl threadIo = new ThreadIOImpl();
    private final SessionFactoryImpl sessions = new Sessions(threadIo);
    private final ManagerImpl manager = new ManagerImpl(sessions, sessions);
    private final Map<Bundle, List<Class<?>>> registered = new HashMap<>();

    Shell(Sandbox sandbox) {
        this.sandbox = sandbox;
        this.controls = new Controls(sandbox);
        threadIo.start();
        Controls.USAGE.keySet().forEach(name -> sessions.register(new Control(name)));
        followBundles();
    }

    private void followBundles() {
        for (Bundle bundle : sandbox.bundles().values()) {
            if (bundle.getState() != Bundle.ACTIVE) {
                Optional.ofNullable(registered.remove(bundle))
                        .ifPresent(classes -> classes.forEach(manager::unregister));
            } else if (!registered.containsKey(bundle)) {
                registered.put(bundle, services(bundle));
                registered.get(bundle).forEach(manager::register);
            }
        }
    }

    /** The commands and completers in the package that the bundle's manifest names. */
    private static List<Class<?>> services(Bundle bundle) {
        String folder =
                Strings.nullToEmpty(bundle.getHeaders().get("Karaf-Commands")).replace('.', '/');
        List<Class<?>> classes = new ArrayList<>();
        try {
            for (String file : folder.isEmpty()
                    ? List.<String>of()
                    : bundle.adapt(BundleWiring.class)
                            .listResources(folder, "*.class", BundleWiring.LISTRESOURCES_LOCAL)) {
                classes.add(bundle.loadClass(file.replace(".class", "").replace('/', '.')));
            }
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException(bundle + " is damaged", e);
        }
        classes.removeIf(type -> !type.isAnnotationPresent(Service.class));
        return classes;
    }

    private Session session(PrintStream out) {
        Session session = sessions.create(InputStream.nullInputStream(), out, out);
        session.put(Session.SCOPE, SCOPE + ":*");
        session.put(Session.SUBSHELL, "");
        return session;
    }

    private List<Command> commands() {
        return sessions.getCommands().stream()
                .filter(command -> command.getScope().equals(SCOPE))
                .sorted(Comparator.comparing(Command::getName))
                .collect(toList());
    }

    /** Runs one line and returns all that it printed, its errors too. */
    synchronized String execute(String line) {
        if (line.strip().equals("help")) {
            Table table = new Table("command", "description");
            commands().forEach(command -> table.add(command.getName(), command.getDescription()));
            return table.add("exit", "Stops the demo").toText() + "\n";
        }
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        PrintStream out = new PrintStream(printed, true, StandardCharsets.UTF_8);
        try (Session session = session(out)) {
            session.execute(line);
        } catch (CommandNotFoundException e) {
            out.println("Error: there is no command " + Names.quote(e.getCommand())
                    + Names.suggest(e.getCommand(), Lists.transform(commands(), Command::getName)));
        } catch (Exception e) {
            out.println("Error: " + Objects.toString(e.getMessage(), e.toString()));
        }
        followBundles();
        return printed.toString(StandardCharsets.UTF_8);
    }

    /** The words that could stand at the cursor. */
    synchronized List<String> complete(String line, int cursor) {
        List<String> candidates = new ArrayList<>();
        try (Session session =
                session(new PrintStream(java.io.OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))) {
            CommandLine typed = new DefaultParser().parse(session, line, cursor);
            for (Command command : commands()) {
                if (typed.getCursorArgumentIndex() <= 0) {
                    candidates.add(command.getName());
                } else if (command.getName().equals(typed.getArguments()[0])) {
                    command.getCompleter(false).complete(session, typed, candidates);
                }
            }
        }
        return Lists.transform(candidates, String::strip);
    }

    @Override
    public void close() {
        sessions.stop();
        threadIo.stop();
    }

    /** In ONOS, Karaf's security layer turns the parser's tokens into strings; only those convert to numbers. */
    private static final class Sessions extends SessionFactoryImpl {
        Sessions(ThreadIOImpl threadIo) {
            super(threadIo);
        }

        @Override
        protected Function wrap(Command command) {
            Function wrapped = super.wrap(command);
            return (session, words) -> {
                List<Object> strings = new ArrayList<>(words);
                strings.replaceAll(word -> word instanceof CharSequence ? word.toString() : word);
                return wrapped.execute(session, strings);
            };
        }
    }

    private final class Control implements Command {
        private final String name;

        Control(String name) {
            this.name = name;
        }

        @Override
        public String getScope() {
            return SCOPE;
        }

        @Override
        public String getName() {
            return name;
        }

        @Override
        public String getDescription() {
            return Controls.USAGE.get(name);
        }

        @Override
        public Completer getCompleter(boolean scoped) {
            return (session, line, candidates) -> {
                candidates.addAll(
                        name.equals("app")
                                ? sandbox.bundles().keySet()
                                : Lists.transform(sandbox.simulated().network().switches(), Switch::name));
                return 0;
            };
        }

        @Override
        public Parser getParser() {
            return null;
        }

        @Override
        public Object execute(Session session, List<Object> words) throws org.osgi.framework.BundleException {
            session.getConsole().println(controls.run(name, Lists.transform(words, String::valueOf)));
            return null;
        }
    }
}
