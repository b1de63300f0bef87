package org.backstop.core.traffic;

import static com.google.common.collect.ImmutableList.toImmutableList;

import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;

/** Which of ONOS's own multicast routes and intents become streams. Immutable. */
public final class Follow {
    /** Neither routes nor intents. */
    public static final Follow NOTHING = of(false, List.of());

    private final boolean multicastRoutes;
    private final List<String> intents;

    private Follow(boolean multicastRoutes, List<String> intents) {
        this.multicastRoutes = multicastRoutes;
        this.intents = intents;
    }

    /** The apps need not be installed yet. */
    public static Follow of(boolean multicastRoutes, Collection<String> intentApps) {
        List<String> apps = intentApps.stream().map(String::strip).distinct().collect(toImmutableList());
        for (String app : apps) {
            if (app.isEmpty() || !Names.printable(app).equals(app)) {
                throw new BadInputException(
                        "follow: 'intents' must list names of apps, such as org.onosproject.cli, not "
                                + Names.quote(app));
            }
        }
        return new Follow(multicastRoutes, apps);
    }

    public boolean multicastRoutes() {
        return multicastRoutes;
    }

    /** The names of the apps whose intents are followed. */
    public List<String> intents() {
        return intents;
    }

    public boolean isEmpty() {
        return !multicastRoutes && intents.isEmpty();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Follow
                && multicastRoutes == ((Follow) other).multicastRoutes
                && intents.equals(((Follow) other).intents);
    }

    @Override
    public int hashCode() {
        return Objects.hash(multicastRoutes, intents);
    }
}
