package org.backstop.core.traffic;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.onlab.packet.MacAddress;

/** What is known of the Ethernet source of a stream's frames, which has to be put back if labels ride in it. */
public final class Sender {
    private final List<MacAddress> addresses;
    private final boolean certain;

    private Sender(Collection<MacAddress> addresses, boolean certain) {
        this.addresses = ImmutableList.copyOf(addresses);
        this.certain = certain;
    }

    /** It was declared, or belongs to the host whose packets are the stream. */
    static Sender known(MacAddress address) {
        return new Sender(List.of(address), true);
    }

    /** Only the port was declared, and these have been seen there. */
    static Sender seen(Collection<MacAddress> addresses) {
        return new Sender(addresses, false);
    }

    /** Empty while there is none, and if there are several. */
    public Optional<MacAddress> address() {
        return addresses.size() == 1 ? Optional.of(addresses.get(0)) : Optional.empty();
    }

    /** Whether a frame from another address would be news: the first sender's, or a second one's. */
    public boolean isBeingLearnt() {
        return !certain && addresses.size() < 2;
    }

    /** Why there is no {@link #address()}, and the way out. */
    public String whyUnknown() {
        return addresses.isEmpty()
                ? "its sender's Ethernet address is unknown until it sends; sourceMac declares it"
                : "it has several senders ("
                        + addresses.stream().map(Addresses::text).collect(joining(", "))
                        + "); declare a stream for each, with sourceMac";
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Sender
                && addresses.equals(((Sender) other).addresses)
                && certain == ((Sender) other).certain;
    }

    @Override
    public int hashCode() {
        return addresses.hashCode();
    }
}
