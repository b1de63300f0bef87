package org.backstop.core.edge;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Lists;
import java.util.List;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Layout;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.traffic.Stream;
import org.onosproject.core.GroupId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.group.GroupBucket;

/**
 * What a scheme writes its rules and groups to, for the streams of one encapsulation.
 *
 * <p>Tags and labels are asked for by key. The same key gives the same value in a Program, its patches and its
 * successor, and different keys never do. So to move traffic without losing or doubling a packet, put everything that
 * defines a route into its key: the new route then gets new rules beside the old ones, and the ingress switches over.
 *
 * <p>Tables and priorities count from 0 within the app's {@link Layout}.
 */
public final class Transport {
    private static final int CARRIER_SHIFT = 28;
    private static final long NAMES = (1L << (24 - Tag.COUNTER_BITS)) - 1;

    private final Edge edge;
    private final LabelCarrier carrier;

    private final ProgramBuilder program;
    private final Layout layout;
    private final Ingress ingress;
    private final long prefix;

    Transport(Edge edge, LabelCarrier carrier, ProgramBuilder program) {

        this.edge = edge;
        this.carrier = carrier;
        this.program = program;
        this.layout = program.layout();
        this.ingress = new Ingress(program);
        this.prefix = layout.tagPrefix().toLong() | (long) carrier.number() << CARRIER_SHIFT;
    }

    /** Whether the stream's rules belong here. If not, they belong to another call, or it cannot be carried. */
    public boolean carries(Stream stream) {
        return edge.isWanted(stream) && edge.carrierOf(stream).orElse(null) == carrier;
    }

    /** The streams that it {@linkplain #carries carries}, in their order. For a patch they may be only a few. */
    public List<Stream> streams() {
        return edge.streamsOf(carrier);
    }

    /**
     * Writes one stream's rules as a part. While the stream and the inputs stay equal, and the network the same, the
     * writer is not run again. The part is not verified again either, as long as each of its rules names a tag, a
     * label, metadata or the stream's addresses, and all parts that use one of these write the same rules for it.
     *
     * @param inputs all else that the stream's rules, and the reactions for it, depend on
     */
    public void part(Stream stream, Object inputs, Runnable writer) {
        part(List.of(stream), inputs, writer);
    }

    /** The same for streams that travel under one tag, and so are compiled and verified together. */
    public void part(List<Stream> merged, Object inputs, Runnable writer) {
        program.part(
                List.of(carrier, merged.get(0).name(), true),
                Lists.transform(merged, Stream::name),
                List.of(List.copyOf(merged), inputs),
                writer);
    }

    /** The same for rules that all streams share, under a name. */
    public void sharedPart(String name, Object inputs, Runnable writer) {
        program.part(List.of(carrier, name, false), List.of(), inputs, writer);
    }

    /** Writes rules that many parts have in common. Each part gets them, but they are made only once for each key. */
    public void piece(Object key, Runnable writer) {
        program.piece(List.of(carrier, key), writer);
    }

    /** Which streams may travel under one tag. */
    public SharedTags sharedTags() {
        return edge.sharedTags();
    }

    public Tag tag(String key) {
        return new Tag(prefix | program.tag(key).toLong(), Tag.WHOLE, 0);
    }

    /** A tag with a counter. A scheme uses either these or {@linkplain #tag plain ones}: their names may clash. */
    public Tag countingTag(String key) {
        // The name is a label's number: an app has fewer than 2^17 labels, all in a row, so their low bits differ.
        long name = program.countingTagName(key) & NAMES;
        return new Tag(prefix | name << Tag.COUNTER_BITS, Tag.WHOLE, Tag.MOST_COUNT);
    }

    /** All tags of the scheme. */
    public Tag anyTag() {
        return new Tag(prefix, Layout.TAG_MASK.toLong() & ~Tag.FLAG, 0);
    }

    public Label label(String key) {
        return new Label(program.label(key));
    }

    /** Begins a match on some tags. */
    public Selector match(Tag tags) {
        return new Selector(edge, carrier, tags);
    }

    /** Begins a match on all packets of the scheme. */
    public Selector match() {
        return match(anyTag());
    }

    /** Begins a list of actions. */
    public Treatment actions() {
        return new Treatment(carrier, layout);
    }

    /** Lets a stream in: at its source's switch its packets get the tag, and then the actions. */
    public void admit(Stream stream, Tag tag, Treatment then) {
        ingress.admit(stream, tagging(stream, tag).then(then), null);
    }

    /** The same, but the packets that conntrack may see get the tag's flag. The stream {@link Edge#canTrack}. */
    public void admitTracked(Stream stream, Tag tag, Treatment then) {
        checkArgument(Edge.canTrack(stream), "%s cannot be tracked", stream);
        ingress.admit(
                stream,
                tagging(stream, tag).then(then),
                tagging(stream, tag.withFlag(true)).then(then));
    }

    /** Hands a stream straight to its receivers, all of which are on its source's switch. */
    public void admitLocal(Stream stream) {
        Treatment actions = actions();
        stream.receivers().forEach(receiver -> actions.output(receiver.port()));
        ingress.admit(stream, actions, null);
    }

    private Treatment tagging(Stream stream, Tag tag) {
        checkArgument(carries(stream), "%s has another encapsulation", stream);
        return actions().addAll(carrier.enter()).tag(tag);
    }

    /** Sends the packets that come from other switches, and that match, to one of the app's tables. */
    public void dispatch(Switch at, Selector match, int table) {
        program.rule(
                at, 0, layout.priority(0), match.build(), actions().goTo(table).build());
    }

    /** Adds a rule. Adding it twice is harmless; adding another in its place is a bug in the scheme. */
    public void rule(int stage, Switch at, int table, int priority, Selector match, Treatment actions) {
        program.rule(stage, at.id(), layout.table(table), layout.priority(priority), match.build(), actions.build());
    }

    /** A bucket for {@link #failover}, live while the watched port is. It has room for one output or group. */
    public static GroupBucket watching(PortNumber port, Treatment actions) {
        return ProgramBuilder.watching(port, actions.build());
    }

    /** A fast-failover group: the first live bucket gets the packet. */
    public GroupId failover(Switch at, List<GroupBucket> buckets) {
        return program.failover(at, buckets);
    }

    /** A group that gives each bucket its own copy of the packet. */
    public GroupId all(Switch at, List<Treatment> buckets) {
        return program.all(at, Lists.transform(buckets, Treatment::build));
    }

    /** A group with one bucket, whose changes stay in its own copy of the packet. */
    public GroupId indirect(Switch at, Treatment actions) {
        return program.indirect(at, actions.build());
    }
}
