package org.backstop.core.edge;

import org.backstop.core.net.Switch;
import org.backstop.core.program.Conntrack;
import org.backstop.core.program.Pool;
import org.backstop.core.traffic.Classifier;
import org.backstop.core.traffic.Stream;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.criteria.Criterion;

/** The match of a transport rule: some tags, and what else it asks for. Each method narrows this very object. */
public final class Selector {
    private static final Pool<Criterion> CRITERIA = new Pool<>();
    private static final Pool<TrafficSelector> SELECTORS = new Pool<>();

    private final Edge edge;
    private final LabelCarrier carrier;
    private final TrafficSelector.Builder match;

    Selector(Edge edge, LabelCarrier carrier, Tag tags) {
        this.edge = edge;
        this.carrier = carrier;
        this.match = tags.match();
    }

    public Selector unlabelled() {
        carrier.matchUnlabelled(match);
        return this;
    }

    /** With any label. A rule that swaps or removes a label needs this, or {@link #label}. */
    public Selector labelled() {
        carrier.matchLabelled(match);
        return this;
    }

    public Selector label(Label label) {
        carrier.matchLabel(match, label);
        return this;
    }

    /** By that port. */
    public Selector from(PortNumber port) {
        match.matchInPort(port);
        return this;
    }

    /** What an earlier table of the switch wrote. */
    public Selector metadata(long value) {
        match.matchMetadata(value);
        return this;
    }

    /**
     * Of the packets without a label, those of one stream. That is all of them if the stream has tags of its own; if it
     * {@linkplain SharedTags#mayShare may share} them, its addresses tell it from the others.
     */
    public Selector of(Stream stream) {
        if (edge.sharedTags().mayShare(stream)) {
            stream.classifier()
                    .addresses()
                    .selectors()
                    .get(0)
                    .build()
                    .criteria()
                    .forEach(match::add);
        } else {
            stream.classifier().ethType().ifPresent(type -> match.matchEthType(type.shortValue()));
        }
        return this;
    }

    /** What a rule with a conntrack action needs. Call it last, for tags that only tracked packets have. */
    public Selector tracked() {
        if (match.build().getCriterion(Criterion.Type.ETH_TYPE) == null) {
            match.matchEthType((short) Classifier.IPV4);
        }
        return this;
    }

    /** After a conntrack lookup: the connection has that mark. */
    public Selector marked(Switch at, long mark) {
        match.extension(Conntrack.mark(mark), at.id());
        return this;
    }

    TrafficSelector build() {
        return SELECTORS.share(match.build(), fresh -> {
            TrafficSelector.Builder shared = DefaultTrafficSelector.builder();
            fresh.criteria().forEach(criterion -> shared.add(CRITERIA.share(criterion)));
            return shared.build();
        });
    }
}
