package org.backstop.core.traffic;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Lookup;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;

/** A declared shared-risk group: links and switches that fail together, by the names that the operator gave. */
public final class Risk {
    private final String name;
    private final List<String> links;
    private final List<String> switches;

    private Risk(String name, List<String> links, List<String> switches) {
        this.name = name;
        this.links = List.copyOf(links);
        this.switches = List.copyOf(switches);
    }

    /** A link is written {@code A - B}, which takes in all parallel ones, or {@code A/PORT - B/PORT}. */
    public static Risk of(String name, List<String> links, List<String> switches) {
        Risk risk = new Risk(name.strip(), links, switches);
        if (risk.name.isEmpty()) {
            throw new BadInputException("a risk needs a name");
        }
        if (links.isEmpty() && switches.isEmpty()) {
            throw risk.mistake("it names no link and no switch");
        }
        return risk;
    }

    public String name() {
        return name;
    }

    public List<String> links() {
        return links;
    }

    public List<String> switches() {
        return switches;
    }

    BadInputException mistake(String cause) {
        return new BadInputException(this + ": " + cause);
    }

    /** Its links and switches in a network; throws {@link BadInputException} for one that is not there. */
    public Failure in(Network network) {
        return in(network, mistake -> {
            throw mistake;
        });
    }

    /** Those of them that are there. The others are reported. */
    public Failure in(Network network, Consumer<BadInputException> unknown) {
        Lookup lookup = new Lookup(network);
        List<Cable> cables = new ArrayList<>();
        List<Switch> failed = new ArrayList<>();
        forEach(links, link -> cables.addAll(lookup.cablesNamed(link)), unknown);
        forEach(switches, one -> failed.add(lookup.switchNamed(one)), unknown);
        return Failure.of(network, cables, failed).named(toString());
    }

    private void forEach(List<String> names, Consumer<String> find, Consumer<BadInputException> unknown) {
        for (String text : names) {
            try {
                find.accept(text);
            } catch (BadInputException e) {
                unknown.accept(mistake(e.getMessage()));
            }
        }
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Risk
                && name.equals(((Risk) other).name)
                && links.equals(((Risk) other).links)
                && switches.equals(((Risk) other).switches);
    }

    @Override
    public int hashCode() {
        return name.hashCode();
    }

    @Override
    public String toString() {
        return "risk " + Names.quote(name);
    }
}
