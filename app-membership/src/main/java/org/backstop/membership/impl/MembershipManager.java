package org.backstop.membership.impl;

import java.util.Map;
import java.util.function.BiFunction;
import org.backstop.core.service.Event;
import org.backstop.core.service.ExtensionService;
import org.backstop.core.settings.Settings;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Table;
import org.backstop.membership.MembershipService;
import org.backstop.membership.learn.Learner;
import org.backstop.membership.learn.Tuning;

/** The app at work: learning and following, with their tables. */
public final class MembershipManager implements MembershipService {
    private static final Map<String, BiFunction<Learner, Long, Table>> LEARNT = Map.of(
            "members", Learner::memberTable,
            "senders", Learner::senderTable,
            "membership", (learner, now) -> learner.counterTable());
    private static final String FOLLOWED = "followed";

    private ExtensionService extensionService;
    private Learning learning;
    private Following following;
    private volatile boolean stopped;

    public void start(Services services, Settings defaults) {
        this.extensionService = services.extensionService;
        learning = new Learning(services, new Tuning(defaults));
        following = new Following(services);
        LEARNT.forEach((name, table) -> extensionService.publish(name, () -> learning.table(table)
                .orElseGet(() -> new Table("note").add("only the writer has this table"))));
        extensionService.publish(FOLLOWED, following::table);
    }

    public void configure(Settings settings) {
        try {
            learning.configure(new Tuning(settings));
        } catch (BadInputException e) {
            extensionService.log(
                    Event.of(Event.Type.NOTICE, "membership", e.getMessage() + "; the previous settings stay"));
        }
    }

    /** Removes the app's streams and rules. */
    public void withdraw() {
        // ONOS keeps the hook of a component that has been replaced since.
        if (!stopped) {
            following.withdraw();
            learning.withdraw();
        }
    }

    /** Leaves the streams running. */
    public void stop() {
        stopped = true;
        LEARNT.keySet().forEach(extensionService::unpublish);
        extensionService.unpublish(FOLLOWED);
        following.close();
        learning.close();
    }

    private Table learnt(String name) {
        return learning.table(LEARNT.get(name))
                .orElseThrow(() -> new BadInputException(
                        "only the writer knows who has joined; run this on the node that backstop-status names"));
    }

    @Override
    public Table members() {
        return learnt("members");
    }

    @Override
    public Table senders() {
        return learnt("senders");
    }

    @Override
    public Table counters() {
        return learnt("membership");
    }

    @Override
    public Table followed() {
        return following.table();
    }
}
