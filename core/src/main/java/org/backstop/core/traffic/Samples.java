package org.backstop.core.traffic;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.backstop.core.traffic.Classifier.Field;
import org.onlab.packet.IpAddress;
import org.onlab.packet.IpPrefix;
import org.onlab.packet.MacAddress;

/** Makes up the headers of one packet of a stream, for the verifier to send. */
final class Samples {
    private static final int ATTEMPTS = 200;
    private static final int DISCARD_PORT = 9;
    /** IEEE 802's second type for local experiments. */
    private static final int ANY_ETH_TYPE = 0x88b6;

    private static final MacAddress ANY_SENDER = MacAddress.valueOf(2L << 40);
    private static final IpPrefix ANY_IPV4 = IpPrefix.valueOf("192.0.2.0/24");
    private static final IpPrefix ANY_IPV6 = IpPrefix.valueOf("2001:db8::/32");

    private Samples() {}

    /** An ordinary packet or, if narrower streams take that, a seeded random one that they leave. */
    static Optional<Classifier> of(Stream stream, List<Classifier> narrower) {
        Random random = new Random(1);
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            Classifier sample = sample(stream, attempt == 0 ? null : random);
            if (narrower.stream().noneMatch(other -> other.contains(sample))) {
                return Optional.of(sample);
            }
        }
        return Optional.empty();
    }

    private static Classifier sample(Stream stream, Random random) {
        Classifier open = stream.classifier();
        Classifier sample = open.sentBy(stream.sourceMac().orElse(ANY_SENDER))
                .with(Field.DESTINATION_MAC, stream.destinationMac())
                .with(Field.ETH_TYPE, open.ethType().orElse(pick(random, ANY_ETH_TYPE, 0x9000)))
                .with(Field.VLAN, open.vlan().orElse(pick(random, 0, 1)));
        if (open.destination().isEmpty()) {
            return sample;
        }
        int protocol = open.protocol().orElse(random == null || random.nextBoolean() ? Classifier.UDP : 253);
        sample = sample.withProtocol(protocol)
                .with(Field.SOURCE, within(open.source().orElse(open.isIpv4() ? ANY_IPV4 : ANY_IPV6), random))
                .with(Field.DESTINATION, within(open.destination().get(), random))
                .with(Field.DSCP, open.dscp().orElse(pick(random, 0, 0)));
        if (protocol != Classifier.TCP && protocol != Classifier.UDP) {
            return sample;
        }
        return sample.with(Field.SOURCE_PORT, open.sourcePort().orElse(pick(random, DISCARD_PORT, 1)))
                .with(Field.DESTINATION_PORT, open.destinationPort().orElse(pick(random, DISCARD_PORT, 1)));
    }

    /** The usual value, or every other time one of 64 from the first. */
    private static int pick(Random random, int usual, int first) {
        return random == null || random.nextBoolean() ? usual : first + random.nextInt(64);
    }

    /** The prefix's first host, or a random one. */
    private static IpPrefix within(IpPrefix prefix, Random random) {
        byte[] octets = prefix.address().toOctets();
        int bits = Byte.SIZE * octets.length;
        for (int bit = prefix.prefixLength(); bit < bits; bit++) {
            if (random == null ? bit == bits - 1 : random.nextBoolean()) {
                octets[bit / Byte.SIZE] |= (byte) (0x80 >> bit % Byte.SIZE);
            }
        }
        return IpAddress.valueOf(prefix.version(), octets).toIpPrefix();
    }
}
