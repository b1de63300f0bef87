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
    protected abstract List<String> choices(BackstopService backstop);

    @Override
    protected final List<String> choices() {
        return Lists.transform(choices(AbstractShellCommand.get(BackstopService.class)), Names::printable);
    }

    protected static List<String> switchNames(BackstopService backstop) {
        return Lists.transform(backstop.network().switches(), Switch::name);
    }

    /** The streams of one scheme. */
    protected static List<String> streamNames(BackstopService backstop, String scheme) {
        return backstop.deployment(scheme).stream()
                .flatMap(deployment -> deployment.problem().streams().stream())
                .map(Stream::name)
                .collect(toList());
    }
}
