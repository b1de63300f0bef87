package org.backstop.core.traffic;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.backstop.core.testing.Networks;
import org.backstop.core.text.BadInputException;
import org.junit.Test;

public class MembershipCodecTest {
    private static Traffic read(String json) throws IOException {
        return TrafficCodec.decode(new ObjectMapper().readTree(json.replace('\'', '"')));
    }

    @Test
    public void editsKeepBothKeysAndEitherMakesVersion2() throws IOException {
        Traffic traffic = read("{'learn': [{'groups': '239.2.0.0/16', 'scheme': 'frr-multicast', 'mbps': 8},"
                + " {'groups': 'FF3E::/32'}],"
                + " 'follow': {'multicastRoutes': true, 'intents': ['org.onosproject.cli']}}");
        StreamSpec demand = StreamSpec.demand("d", "1", "2");
        assertEquals(traffic, traffic.with(demand).replacing(demand.withMbps(1)).without(List.of("d")));
        assertEquals(traffic, TrafficCodec.decode(TrafficCodec.encode(traffic)));
        Traffic neither = traffic.withLearn(List.of()).withFollow(Follow.NOTHING);
        assertEquals(2, version(neither.withLearn(traffic.learn())));
        assertEquals(2, version(neither.withFollow(traffic.follow())));
        assertEquals(1, version(neither));
    }

    private static int version(Traffic traffic) {
        return TrafficCodec.encode(traffic).get("version").asInt();
    }

    @Test
    public void mistakesNameThePlaceAndTheCause() {
        Map.of(
                        "{'learn': {'groups': '239.0.0.0/8'}}", "'learn' must be a list",
                        "{'learn': [{}]}", "a learn range: 'groups' is missing",
                        "{'learn': [{'groups': '10.0.0.0/8'}]}", "'10.0.0.0/8': it must be a multicast prefix",
                        "{'learn': [{'groups': '224.0.0.0/3'}]}", "it must be a multicast prefix",
                        "{'learn': [{'groups': 'ff02::/16'}]}", "link-local",
                        "{'learn': [{'groups': '239.0.0.0/8', 'mbps': -1}]}", "mbps must be a positive number",
                        "{'learn': [{'groups': '239.0.0.0/8'}, {'groups': '239.1.0.0/8'}]}", "it is there twice",
                        "{'follow': {'intent': []}}", "did you mean 'intents'",
                        "{'follow': {'intents': 'all'}}", "'intents' must be a list")
                .forEach((json, cause) -> {
                    String message = assertThrows(BadInputException.class, () -> read(json))
                            .getMessage();
                    assertTrue(message, message.contains(cause));
                });
    }

    @Test
    public void aLearntStreamGivesWayUnlessTheDeclaredOneIsNarrower() {
        StreamSpec declared = StreamSpec.group("mine", "239.2.0.1", "1", List.of("2"));
        String mac = Resolution.of(Traffic.of(List.of(declared)), Networks.nsfnet())
                .streams()
                .get(0)
                .sourceMac()
                .orElseThrow()
                .toString();
        StreamSpec learnt = StreamSpec.group("seen", "239.2.0.1", "1", List.of("3"))
                .with(Header.SOURCE_MAC, mac)
                .withOrigin("learnt");
        Resolution wide = Resolution.of(Traffic.of(List.of(declared, learnt)), Networks.nsfnet());
        assertEquals(Map.of("seen", "group 'mine' takes its packets"), wide.overridden());
        assertEquals(1, wide.orThrow().size());
        StreamSpec narrower = declared.with(Header.SOURCE_MAC, mac).withUdpPort(5004);
        Resolution both = Resolution.of(Traffic.of(List.of(narrower, learnt)), Networks.nsfnet());
        assertEquals(Set.of(), both.overridden().keySet());
        assertEquals(2, both.orThrow().size());
    }
}
