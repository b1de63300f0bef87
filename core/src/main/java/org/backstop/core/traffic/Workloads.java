package org.backstop.core.traffic;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.backstop.core.net.Network;
import org.backstop.core.text.BadInputException;
import org.onlab.packet.Ip4Address;
import org.onosproject.net.ConnectPoint;

/** Generated traffic for experiments. The same network and seed always give the same streams. */
public final class Workloads {
    private static final int FIRST_GROUP = Ip4Address.valueOf("239.1.0.0").toInt();
    private static final int FIRST_UDP_PORT = 10_000;

    private Workloads() {}

    /**
     * Random streams; a longer list starts with the shorter one. A group has a third of the hosts as receivers. If
     * there are more demands than pairs of hosts, UDP ports tell them apart.
     */
    public static Traffic random(Network network, StreamKind kind, int count, long seed) {
        List<String> hosts = hostNames(network);
        Random random = new Random(seed);
        boolean byPort = count > (long) hosts.size() * (hosts.size() - 1);
        Map<List<String>, Integer> uses = new HashMap<>();
        List<StreamSpec> specs = new ArrayList<>();
        while (specs.size() < count) {
            Collections.shuffle(hosts, random);
            int number = specs.size() + 1;
            if (kind == StreamKind.GROUP) {
                specs.add(group(number, hosts.get(0), hosts.subList(1, 1 + Math.max(1, hosts.size() / 3))));
                continue;
            }
            int use = uses.merge(List.of(hosts.get(0), hosts.get(1)), 1, Integer::sum);
            if (byPort || use == 1) {
                StreamSpec demand = StreamSpec.demand("d" + number, hosts.get(0), hosts.get(1));
                specs.add(byPort ? demand.withUdpPort(FIRST_UDP_PORT + use) : demand);
            }
        }
        return Traffic.of(specs);
    }

    /** A demand for every ordered pair of hosts, or a group from every host to all others. */
    public static Traffic allPairs(Network network, StreamKind kind) {
        List<String> hosts = hostNames(network);
        List<StreamSpec> specs = new ArrayList<>();
        for (String source : hosts) {
            List<String> others =
                    hosts.stream().filter(host -> !host.equals(source)).collect(toList());
            if (kind == StreamKind.GROUP) {
                specs.add(group(specs.size() + 1, source, others));
            } else {
                others.forEach(to -> specs.add(StreamSpec.demand("d" + (specs.size() + 1), source, to)));
            }
        }
        return Traffic.of(specs);
    }

    private static StreamSpec group(int number, String source, List<String> receivers) {
        return StreamSpec.group(
                "g" + number, Ip4Address.valueOf(FIRST_GROUP + number).toString(), source, receivers);
    }

    private static List<String> hostNames(Network network) {
        Map<ConnectPoint, String> names = new LinkedHashMap<>();
        network.hosts().forEach(host -> host.ip().ifPresent(ip -> names.putIfAbsent(host.location(), ip.toString())));
        if (names.size() < 2) {
            throw new BadInputException(
                    "traffic needs two hosts with IPv4 addresses, and the network has " + names.size());
        }
        return new ArrayList<>(names.values());
    }
}
