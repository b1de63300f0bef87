package org.backstop.recovery;

import com.google.common.base.Splitter;
import com.google.common.net.InetAddresses;
import java.util.HashSet;
import java.util.Set;
import org.backstop.core.net.Endpoint;
import org.backstop.core.settings.Settings;
import org.backstop.core.text.Names;
import org.backstop.recovery.compile.TreeRules.Forwarding;
import org.backstop.recovery.plan.Bunches;
import org.backstop.recovery.plan.Bunchy;
import org.backstop.recovery.plan.LocalSearch;
import org.onlab.packet.Ip4Address;

/** The scheme's settings, checked. */
public final class Options {
    /** When a backup's rules go into the switches. */
    public enum Installation {
        PROACTIVE,
        REACTIVE
    }

    /** How trees are found. */
    public enum Trees {
        LOCAL_SEARCH,
        BUNCHES
    }

    final Forwarding forwarding;
    final Installation installation;
    final Trees trees;
    final double alpha;
    /** The most rules on one switch. */
    final int ruleBudget;

    final int preinstallLimit;
    final boolean preinstallForSwitches;
    private final boolean allUnicast;
    private final Set<Ip4Address> unicast = new HashSet<>();

    /** Throws {@link BadInputException} for the first setting that is wrong. */
    public Options(Settings settings) {
        forwarding = settings.choice("forwarding", Forwarding.class);
        installation = settings.choice("installation", Installation.class);
        trees = settings.choice("trees", Trees.class);
        alpha = settings.number("alpha", 1, Double.MAX_VALUE);
        int budget = settings.integer("ruleBudget", 0, Integer.MAX_VALUE);
        ruleBudget = budget == 0 ? Integer.MAX_VALUE : budget;
        preinstallLimit = settings.integer("preinstallLimit", 0, Integer.MAX_VALUE);
        preinstallForSwitches = settings.flag("preinstallForSwitches");
        String receivers = Names.fold(settings.text("unicastReceivers"));
        allUnicast = receivers.equals("all");
        if (!allUnicast && !receivers.equals("none")) {
            for (String address :
                    Splitter.on(',').trimResults().omitEmptyStrings().split(receivers)) {
                if (address.contains(":") || !InetAddresses.isInetAddress(address)) {
                    throw settings.mistake("unicastReceivers", "none, all, or IPv4 addresses with commas between");
                }
                unicast.add(Ip4Address.valueOf(address));
            }
        }
    }

    /** BUNCHY with the chosen algorithm and bound. */
    public Bunchy bunchy() {
        return new Bunchy(trees == Trees.BUNCHES ? new Bunches() : new LocalSearch(), alpha);
    }

    /** Whether a tree keeps its tag when it changes. The other settings are there to be compared with the paper. */
    boolean keepsTags() {
        return forwarding == Forwarding.MERGER && installation == Installation.PROACTIVE;
    }

    boolean expectsUnicast(Endpoint receiver) {
        return allUnicast || receiver.ip().filter(unicast::contains).isPresent();
    }

    /** Whether the other settings turn a tree into the same rules. */
    boolean sameRules(Options other) {
        return forwarding == other.forwarding && installation == other.installation;
    }

    /** Whether the other settings lead to the same trees. */
    boolean sameTrees(Options other) {
        return trees == other.trees && alpha == other.alpha;
    }
}
