package org.backstop.membership.cli;

import static org.backstop.core.shell.CoreServices.streamService;

import java.util.ArrayList;
import java.util.List;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.Option;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.Follow;
import org.backstop.core.traffic.MembershipCodec;

/** Edits and shows the traffic document's {@code follow}. */
@Service
@Command(
        scope = "onos",
        name = "backstop-follow",
        description = "Protects ONOS's multicast routes or an app's intents, or says which are followed")
public class FollowCommand extends BackstopCommand {
    @Option(name = "--routes", description = "The routes of mcast-join and /onos/v1/mcast")
    boolean routes;

    @Option(name = "--intents", multiValued = true, description = "The intents of this app; may be repeated")
    @Completion(IntentAppCompleter.class)
    List<String> apps = List.of();

    @Option(name = "--remove", description = "Stops following these, and ends their protection")
    boolean remove;

    @Override
    protected void run() {
        if (routes || !apps.isEmpty()) {
            streamService().edit(traffic -> traffic.withFollow(edited(traffic.follow())));
        } else if (remove) {
            throw new BadInputException("--remove needs --routes or --intents");
        }
        Follow follow = streamService().traffic().follow();
        if (outputJson()) {
            print("%s", MembershipCodec.encode(follow));
            return;
        }
        print("Multicast routes are %s.", follow.multicastRoutes() ? "followed" : "not followed");
        print(
                "Intents are %s.",
                follow.intents().isEmpty() ? "not followed" : "followed for " + String.join(", ", follow.intents()));
    }

    private Follow edited(Follow old) {
        List<String> followed = new ArrayList<>(old.intents());
        for (String app : apps) {
            if (!remove) {
                followed.add(app);
            } else if (!followed.remove(app)) {
                throw new BadInputException(
                        "the intents of " + Names.quote(app) + " are not followed" + Names.suggest(app, followed));
            }
        }
        return Follow.of(routes ? !remove : old.multicastRoutes(), followed);
    }
}
