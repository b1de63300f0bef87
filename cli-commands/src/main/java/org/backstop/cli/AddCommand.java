package org.backstop.cli;

import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.Option;
import org.backstop.core.service.BackstopService;
import org.backstop.core.service.StreamStatus;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.TrafficCodec;

/** What declaring a group and declaring a demand share. */
public abstract class AddCommand extends BackstopCommand {
    @Option(name = "--scheme", description = "The scheme that protects it; by default the first active one that fits")
    @Completion(SchemeCompleter.class)
    String scheme;

    @Option(name = "--mbps", description = "Its bandwidth")
    String mbps;

    @Option(name = "--max-delay-ms", description = "The longest that a packet may take")
    String maxDelayMs;

    @Argument(index = 0, name = "name", required = true, description = "A name for the stream")
    String name;

    /** The stream without the shared options. */
    protected abstract StreamSpec spec();

    @Override
    protected void run(BackstopService backstop) {
        StreamSpec spec = spec();
        spec = scheme == null ? spec : spec.withScheme(scheme);
        spec = mbps == null ? spec : spec.withMbps(number(spec, "mbps", mbps));
        spec = maxDelayMs == null ? spec : spec.withMaxDelayMs(number(spec, "maxDelayMs", maxDelayMs));
        StreamSpec added = backstop.add(spec);
        if (outputJson()) {
            print("%s", TrafficCodec.encode(added));
            return;
        }
        print("Added %s, protected by %s.", added, added.scheme().orElseThrow());
        backstop.status().streams().stream()
                .filter(stream -> stream.spec().equals(added) && stream.state() == StreamStatus.State.WAITING)
                .forEach(stream -> print("It waits: %s", String.join("; ", stream.reasons())));
    }

    /** Parsed here rather than by the shell, for the message that a file or REST would get. */
    static double number(StreamSpec spec, String key, String text) {
        Double value = com.google.common.primitives.Doubles.tryParse(text);
        if (value == null) {
            throw spec.mistake("'" + key + "' must be a number, not " + Names.quote(text));
        }
        return value;
    }
}
