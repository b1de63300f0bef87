package org.backstop.formats.read;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;

/** Demands that are only two ends and a rate. Those of one pair would match the same packets, so they are added up. */
final class Demands {
    private final Map<List<String>, Double> sums = new LinkedHashMap<>();
    private final String unit;
    private final double factor;
    private int count;

    /** The unit is that of plain numbers, such as {@code kbit/s}. */
    Demands(String unit) {
        this.unit = unit;
        this.factor = Quantity.RATE.factorOf(unit);
    }

    /** How traffic names each switch. Only a plain name is sure to be taken for a switch's, and to be unique. */
    static Function<Switch, String> ends(Network network) {
        Map<String, Long> uses =
                network.switches().stream().collect(groupingBy(at -> Names.fold(at.name()), counting()));
        return at -> uses.get(Names.fold(at.name())) == 1 && at.name().matches("[^:>]{1,90}")
                ? at.name()
                : at.id().toString();
    }

    /** The ends for a file that counts switches from 0. Without a network, they are the ids that a file would give. */
    static Function<Element, String> byPosition(Network network) {
        Function<Switch, String> ends = ends(network);
        List<Switch> switches = network.switches();
        return number -> {
            int index = Integer.parseInt(number.text());
            if (switches.isEmpty()) {
                return Draft.deviceId(index + 1).toString();
            }
            if (index >= switches.size()) {
                throw number.mistake("there is no switch number " + index + ", since the network has " + switches.size()
                        + " and they count from 0; is this traffic for another network?");
            }
            return ends.apply(switches.get(index));
        };
    }

    void add(String from, String to, Element rate) {
        double mbps = Quantity.RATE.of(rate, factor);
        if (mbps < 0) {
            throw rate.mistake("a demand cannot be negative");
        }
        count++;
        if (!from.equals(to) && mbps > 0) {
            sums.merge(List.of(from, to), mbps, Double::sum);
            Limits.check(sums.size(), Limits.STREAMS, "demands");
        }
    }

    Traffic finish(Consumer<String> assume) {
        if (count > 0) {
            assume.accept("Demands were read as " + unit + " in one direction"
                    + (sums.size() < count
                            ? "; those of one pair were added up, and empty or local ones left out."
                            : "."));
        }
        List<StreamSpec> specs = new ArrayList<>();
        sums.forEach((pair, mbps) -> specs.add(StreamSpec.demand(String.join(">", pair), pair.get(0), pair.get(1))
                .withMbps(mbps)));
        return Traffic.of(specs);
    }
}
