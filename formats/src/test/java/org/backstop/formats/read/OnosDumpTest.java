package org.backstop.formats.read;

import static java.util.stream.Collectors.toList;
import static org.backstop.formats.read.Samples.assertHolds;
import static org.backstop.formats.read.Samples.links;
import static org.backstop.formats.read.Samples.network;
import static org.backstop.formats.read.Samples.switches;
import static org.backstop.formats.read.Samples.text;
import static org.junit.Assert.assertEquals;

import java.util.List;
import org.junit.Test;

/** A live network's answers, with its configuration appended, are read as the apps see them. */
public class OnosDumpTest {
    private final String dump = text("misread/onos-hosts.json").replace("of:000000000000000", "of:");

    private NetworkFile with(String json) {
        return network(dump + json.replace('\'', '"'));
    }

    private static List<String> hosts(NetworkFile file) {
        return file.network().hosts().stream()
                .map(host -> host.vlan() + " " + host.addresses() + " " + host.locations())
                .collect(toList());
    }

    @Test
    public void hostsKeepTheirAddressesPlacesAndVlans() {
        NetworkFile file = network(dump);
        assertEquals(
                List.of(
                        "0 [10.0.0.1, 10.0.9.1] [of:1/1]",
                        "0 [10.0.0.2] [of:2/1, of:3/4]",
                        "10 [10.0.10.3] [of:3/1]",
                        "20 [10.0.20.3] [of:3/1]"),
                hosts(file));
        assertEquals("of:1/2 - of:2/2 metric 50.0; of:1/3 - of:3/3; of:2/3 - of:3/2", links(file));
        assertHolds(file.assumptions(), "several ports", "configuration was applied: 2");
    }

    @Test
    public void theConfigurationOverridesWhatWasSeen() {
        NetworkFile file = with("{'devices': {'of:1': {'basic': {'name': 'Aa'}}, 'of:9': {'basic': {'name': 'Old'}}},"
                + "'hosts': {'00:00:00:00:00:03/20': {'basic': {'ips': ['10.9.9.9']}}},"
                + "'links': {'of:3/3-of:1/3': {'basic': {'metric': 2.5}},"
                + "'of:3/2-of:2/3': {'basic': {'allowed': false}},"
                + "'of:1/7-of:3/7': {'basic': {}}}}");
        assertEquals("Aa; of:2; of:3", switches(file));
        assertEquals("Aa/2 - of:2/2 metric 50.0; Aa/3 - of:3/3 metric 2.0", links(file));
        assertHolds(hosts(file), "20 [10.9.9.9] [of:3/1]");
    }

    @Test
    public void aPortsSpeedIsTheCapacityUnlessOneIsConfigured() {
        assertHolds(
                links(with("{'ports': [{'element': 'of:1', 'port': '[eth3](3)', 'portSpeed': 10000},"
                        + "{'element': 'of:2', 'port': '3', 'portSpeed': 10000}]}"
                        + "{'links': {'of:2/3-of:3/2': {'basic': {'bandwidth': 40}}}}")),
                "of:3/3 10000.0 Mbit/s",
                "of:3/2 40.0 Mbit/s");
    }

    @Test
    public void untaggedAndPriorityTaggedFramesAreOneHosts() {
        assertEquals(
                hosts(network(dump)),
                hosts(with("{'hosts': [{'mac': '00:00:00:00:00:01', 'vlan': '0', 'locations': ['of:1/1']}]}")));
    }
}
