package org.backstop.core.shell;

import com.google.common.collect.Lists;
import java.util.List;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.service.BackstopService;
import org.backstop.core.service.VerificationService;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.text.Table;
import org.backstop.core.traffic.Stream;
import org.onosproject.cli.AbstractShellCommand;

/** A command that prints a mistake as one line, and a table as text or, with {@code -j}, as JSON. */
public abstract class BackstopCommand extends AbstractShellCommand {
    /** Does the work; a {@link BadInputException} is shown to the user. */
    @SuppressWarnings("deprecation") // for commands that were written against release 1.0.0
    protected void run() {
        run(get(BackstopService.class));
    }

    /** @deprecated Override {@link #run()}, and take what is needed from {@link CoreServices}. */
    @Deprecated
    protected void run(BackstopService backstop) {
        throw new UnsupportedOperationException(getClass() + " must override run()");
    }

    @Override
    protected final void doExecute() {
        try {
            run();
        } catch (BadInputException e) {
            if (outputJson()) {
                print("%s", mapper().createObjectNode().put("error", e.getMessage()));
            } else {
                error("Error: %s", e.getMessage());
            }
        }
    }

    /** Prints the table, or the given sentence if it is empty and JSON was not asked for. */
    protected final void print(Table table, String ifEmpty) {
        if (outputJson()) {
            print("%s", table.toJson());
        } else {
            print("%s", table.rows().isEmpty() ? ifEmpty : table.toText());
        }
    }

    /** A scheme's current deployment, or an error that says why it has none. */
    protected static Deployment deployment(String scheme) {
        return deploymentIn(CoreServices.verificationService(), scheme);
    }

    /** @deprecated Use {@link #deployment(String)}. */
    @Deprecated
    @SuppressWarnings("InlineMeSuggester")
    protected static Deployment deployment(BackstopService backstop, String scheme) {
        return deploymentIn(backstop, scheme);
    }

    private static Deployment deploymentIn(VerificationService service, String scheme) {
        return service.deployment(scheme)
                .orElseThrow(() -> new BadInputException(scheme + " has no plan yet; backstop-status says why"));
    }

    /** A stream that the deployment serves, or an error that suggests the nearest. */
    protected static Stream stream(Deployment deployment, String name) {
        List<Stream> streams = deployment.problem().streams();
        return streams.stream()
                .filter(stream -> stream.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException(deployment.scheme().name() + " serves no stream named "
                        + Names.quote(name) + Names.suggest(name, Lists.transform(streams, Stream::name))));
    }
}
