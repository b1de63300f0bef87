package org.backstop.core.shell;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.Lists;
import java.util.List;
import org.backstop.core.net.Switch;
import org.backstop.core.service.BackstopService;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.Stream;
import org.onosproject.cli.AbstractChoicesCompleter;
import org.onosproject.cli.AbstractShellCommand;

/**
 * Completes names that core knows. Karaf looks for completers in a command's own bundle, so each app has subclasses.
 */
public abstract class BackstopCompleter extends AbstractChoicesCompleter {
    /** The names to choose from. */
    @SuppressWarnings("deprecation") // for completers that were written against release 1.0.0
    protected List<String> names() {
        return choices(AbstractShellCommand.get(BackstopService.class));
    }

    /** @deprecated Override {@link #names()}, and take what is needed from {@link CoreServices}. */
    @Deprecated
    protected List<String> choices(BackstopService backstop) {
        throw new UnsupportedOperationException(getClass() + " must override names()");
    }

    @Override
    protected final List<String> choices() {
        return Lists.transform(names(), Names::printable);
    }

    protected static List<String> switchNames() {
        return Lists.transform(CoreServices.statusService().network().switches(), Switch::name);
    }

    /** @deprecated Use {@link #switchNames()}. */
    @Deprecated
    @SuppressWarnings("InlineMeSuggester")
    protected static List<String> switchNames(BackstopService backstop) {
        return switchNames();
    }

    /** The streams of one scheme. */
    protected static List<String> streamNames(String scheme) {
        return CoreServices.verificationService().deployment(scheme).stream()
                .flatMap(deployment -> deployment.problem().streams().stream())
                .map(Stream::name)
                .collect(toList());
    }

    /** @deprecated Use {@link #streamNames(String)}. */
    @Deprecated
    @SuppressWarnings("InlineMeSuggester")
    protected static List<String> streamNames(BackstopService backstop, String scheme) {
        return streamNames(scheme);
    }
}
