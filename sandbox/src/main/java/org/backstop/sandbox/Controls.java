package org.backstop.sandbox;

import static java.util.stream.Collectors.toSet;

import com.google.common.collect.ImmutableMap;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import org.backstop.core.geo.Atlas;
import org.backstop.core.geo.Disc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Lookup;
import org.backstop.core.net.Switch;
import org.backstop.core.service.Simulation;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.text.Table;
import org.backstop.sandbox.network.SimulatedNetwork;
import org.onosproject.net.DeviceId;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;

/** The sandbox's own shell commands: they break and mend the simulated network, and stand in for app and cfg. */
final class Controls {
    static final ImmutableMap<String, String> USAGE = ImmutableMap.<String, String>builder()
            .put("fail", "fail SWITCH | fail SWITCH SWITCH: fails a switch, or the link between two")
            .put("fail-region", "fail-region PLACE RADIUS: fails a disc round a switch, LAT,LON or X,Y")
            .put("degrade", "degrade SWITCH SWITCH PERCENT: makes a link lose packets")
            .put("repair", "repair [SWITCH [SWITCH]]: mends a switch, a link, or everything")
            .put("join", "join SWITCH GROUP: the switch's host joins a group, which the first host then sends")
            .put("leave", "leave SWITCH GROUP: the switch's host leaves a group")
            .put("viewers", "viewers on|off: hosts keep joining and leaving groups, or all leave")
            .put("packets", "packets: what the simulated hosts have sent and received")
            .put("app", "app [activate|deactivate NAME]: lists, starts or stops apps")
            .put("cfg", "cfg [set COMPONENT NAME VALUE]: lists or changes settings")
            .build();

    private final Sandbox sandbox;
    private final SimulatedNetwork simulated;
    private final Lookup lookup;

    Controls(Sandbox sandbox) {
        this.sandbox = sandbox;
        this.simulated = sandbox.simulated();
        this.lookup = new Lookup(simulated.network());
    }

    /** Returns what to print. */
    String run(String command, List<String> words) throws BundleException {
        switch (command + " " + words.size()) {
            case "fail 1":
            case "fail 2":
                return fail(element(words));
            case "fail-region 2":
                Atlas atlas = Atlas.of(simulated.network());
                return fail(atlas.failure(Disc.of(atlas.locate(words.get(0)), number(words.get(1), Double.MAX_VALUE))));
            case "degrade 3":
                Cable cable = lookup.arcBetween(words.get(0), words.get(1)).cable();
                simulated.degrade(cable.key(), number(words.get(2), 100) / 100);
                return "Link " + cable + " loses " + words.get(2) + "% of its packets.";
            case "repair 0":
                simulated.losses().keySet().forEach(key -> simulated.degrade(key, 0));
                simulated.repair(simulated.failedCables(), simulated.failedSwitches());
                return "Repaired everything.";
            case "repair 1":
            case "repair 2":
                Failure mended = element(words);
                cables(mended).forEach(key -> simulated.degrade(key, 0));
                simulated.repair(cables(mended), switches(mended));
                return "Repaired " + mended + ".";
            case "join 2":
                simulated.viewers().join(host(words.get(0)), words.get(1));
                return host(words.get(0)) + " has joined " + words.get(1) + ", which "
                        + simulated.viewers().headend() + " sends.";
            case "leave 2":
                simulated.viewers().leave(host(words.get(0)), words.get(1));
                return host(words.get(0)) + " has left " + words.get(1) + ".";
            case "viewers 1":
                require(words.get(0).matches("on|off"), command);
                simulated.setViewers(words.get(0).equals("on"));
                if (words.get(0).equals("on") && !simulated.hasViewers()) {
                    throw new BadInputException(Simulation.NO_VIEWERS);
                }
                return simulated.hasViewers()
                        ? "Hosts now join and leave; try backstop-members."
                        : "All hosts have left.";
            case "packets 0":
                Table packets = new Table("stream", "sent", "expected", "received");
                new TreeMap<>(simulated.packets())
                        .forEach((name, p) -> packets.add(name, p.sent(), p.expected(), p.received()));
                return packets.toText();
            case "app 0":
                Table apps = new Table("app", "active");
                sandbox.bundles().forEach((name, bundle) -> apps.add(name, bundle.getState() == Bundle.ACTIVE));
                return apps.toText();
            case "app 2":
                require(words.get(0).matches("(de)?activate"), command);
                sandbox.setActive(words.get(1), words.get(0).equals("activate"));
                return words.get(1) + " is " + words.get(0) + "d.";
            case "cfg 0":
                return sandbox.settings().table().toText();
            case "cfg 4":
                require(words.get(0).equals("set"), command);
                sandbox.settings().setProperty(words.get(1), words.get(2), words.get(3));
                return words.get(2) + " is set.";
            default:
                throw usage(command);
        }
    }

    private static void require(boolean fine, String command) {
        if (!fine) {
            throw usage(command);
        }
    }

    private static BadInputException usage(String command) {
        return new BadInputException("usage: " + USAGE.get(command));
    }

    private static double number(String text, double most) {
        Double value = com.google.common.primitives.Doubles.tryParse(text);
        if (value == null || !(value >= 0 && value <= most)) {
            throw new BadInputException(Names.quote(text) + " is not a number from 0"
                    + (most < Double.MAX_VALUE ? " to " + (long) most : " up"));
        }
        return value;
    }

    private Endpoint host(String switchName) {
        Switch at = lookup.switchNamed(switchName);
        return simulated.network().hosts().stream()
                .filter(host -> host.attachment().equals(at))
                .findFirst()
                .orElseThrow(() -> new BadInputException(Names.quote(switchName) + " has no host"));
    }

    private Failure element(List<String> ends) {
        return ends.size() == 1
                ? Failure.of(simulated.network(), lookup.switchNamed(ends.get(0)))
                : Failure.of(lookup.arcBetween(ends.get(0), ends.get(1)).cable());
    }

    private String fail(Failure failure) {
        simulated.fail(cables(failure), switches(failure));
        return failure.isEmpty() ? "Nothing is there." : "Failed " + failure + ".";
    }

    /** Those that fail themselves, and not with one of their switches. */
    private static Set<String> cables(Failure failure) {
        return failure.cables().stream()
                .filter(c -> !failure.contains(c.a()) && !failure.contains(c.b()))
                .map(Cable::key)
                .collect(toSet());
    }

    private static Set<DeviceId> switches(Failure failure) {
        return failure.switches().stream().map(Switch::id).collect(toSet());
    }
}
