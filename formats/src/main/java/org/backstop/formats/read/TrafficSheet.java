package org.backstop.formats.read;

import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.Header;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;
import org.backstop.core.traffic.TrafficCodec;

/** Reads traffic from a table, with a row for each stream or for each receiver of a group. */
final class TrafficSheet {
    private static final Map<String, String> COLUMNS = columns(
            "name stream id",
            "kind type",
            "address group groupaddress multicastaddress macaddress",
            "source from src sender origin",
            "receivers to receiver dst dest destination target",
            "scheme",
            "path",
            "udpPort port",
            "ethType ethertype",
            "vlan vlanid vid",
            "bothWays",
            "twin",
            "note notes comment comments description remarks");
    private static final List<String> RATE_STEMS = List.of("rate", "bandwidth", "bw", "demand", "");
    private static final Pattern ADDRESS = Pattern.compile("[0-9.]{7,15}|(\\p{XDigit}{0,4}:){2,7}\\p{XDigit}{1,4}");
    private static final Pattern LIST_MARK = Pattern.compile("[;,|\\n]|-?>|\u2192");

    private final Predicate<String> isSwitch;
    private final Map<String, ObjectNode> groups = new HashMap<>();
    private final List<Map.Entry<Element, ObjectNode>> streams = new ArrayList<>();
    private final ZeroRates zeroRates = new ZeroRates();
    private int ends;

    private TrafficSheet(Predicate<String> isSwitch) {
        this.isSwitch = isSwitch;
    }

    /** Each line has the codec's key, and then other headings that mean the same. */
    private static Map<String, String> columns(String... lines) {
        Map<String, String> columns = new HashMap<>();
        for (String line : lines) {
            List<String> words = Splitter.on(' ').splitToList(line);
            words.forEach(word -> columns.put(Element.keyOf(word), words.get(0)));
        }
        List.of(Header.values()).forEach(header -> columns.put(Element.keyOf(header.key()), header.key()));
        return columns;
    }

    /** The network's names decide whether {@code New York} in a list is one switch or two. Empty without a header. */
    static Optional<Traffic> read(String text, Predicate<String> isSwitch, Consumer<String> assume) {
        return Sheet.find(text, TrafficSheet::isHeader).map(sheet -> read(sheet, isSwitch, assume));
    }

    private static Traffic read(Sheet sheet, Predicate<String> isSwitch, Consumer<String> assume) {
        sheet.checkTitle(assume);
        boolean named = sheet.columns().stream().anyMatch(name -> "name".equals(COLUMNS.get(Element.keyOf(name))));
        TrafficSheet reader = new TrafficSheet(isSwitch);
        sheet.forEach(key -> rate(key).or(() -> delay(key)).isPresent(), row -> reader.add(row, named));
        reader.zeroRates.report(assume);
        Set<String> names = new HashSet<>();
        List<StreamSpec> specs = new ArrayList<>();
        for (Map.Entry<Element, ObjectNode> stream : reader.streams) {
            ObjectNode node = stream.getValue();
            specs.add(stream.getKey()
                    .here(() ->
                            TrafficCodec.decode(node.has("receivers") ? StreamKind.GROUP : StreamKind.DEMAND, node)));
            if (!names.add(Iterables.getLast(specs).name())) {
                stream.getKey().here(() -> Traffic.of(specs));
            }
        }
        return Traffic.of(specs);
    }

    /** One end may be misspelt, for the codec to say so; but most of a header's cells are known headings. */
    private static boolean isHeader(List<String> keys) {
        List<String> known =
                keys.stream().map(COLUMNS::get).filter(Objects::nonNull).collect(toList());
        long numbers = keys.stream()
                .filter(key -> rate(key).or(() -> delay(key)).isPresent())
                .count();
        return known.size() >= 2
                && (known.contains("source") || known.contains("receivers"))
                && 2 * (known.size() + numbers)
                        > keys.stream().filter(key -> !key.isEmpty()).count();
    }

    private static Optional<Double> rate(String key) {
        return RATE_STEMS.stream()
                .flatMap(stem -> LinkKeys.factor(key, stem, Quantity.RATE).stream())
                .findFirst();
    }

    private static Optional<Double> delay(String key) {
        return LinkKeys.factor(key, "maxdelay", Quantity.TIME);
    }

    private void add(Element row, boolean named) {
        Limits.check(streams.size() + 1, Limits.STREAMS, "streams");
        ObjectNode node = JsonNodeFactory.instance.objectNode();
        row.children().forEach(cell -> put(cell, node));
        node.remove("note");
        String kind = Names.fold(node.path("kind").asText(node.has("address") ? "group" : "demand"));
        node.remove("kind");
        if (!kind.matches("group|multicast|demand|unicast")) {
            throw row.mistake("a stream is a 'group' or a 'demand', not " + Names.quote(kind));
        }
        if (!named) {
            node.put(
                    "name",
                    node.path("source").asText() + ">"
                            + node.path("address").asText(node.path("receivers").asText()));
        }
        if (!zeroRates.keep(node)) {
            return;
        }
        if (node.has("path")) {
            node.set("path", list(node.get("path").asText()));
        }
        ArrayNode receivers = list(node.path("receivers").asText());
        if (kind.matches("group|multicast")
                || (receivers.size() > 1 && row.child("receivers").isPresent())) {
            addGroup(row, node, receivers);
        } else {
            node.set("from", node.remove("source"));
            node.set("to", node.remove("receivers"));
            streams.add(Map.entry(row, node));
        }
    }

    private static void put(Element cell, ObjectNode node) {
        Optional<Double> rate = rate(cell.key());
        Optional<Double> delay = delay(cell.key());
        String key = rate.isPresent()
                ? "mbps"
                : delay.isPresent() ? "maxDelayMs" : COLUMNS.getOrDefault(cell.key(), cell.name);
        if (node.has(key) && !key.equals("note")) {
            throw cell.mistake(
                    "two cells give the stream's " + key + "; clear the one under " + Names.quote(cell.name));
        }
        boolean numeric = rate.isPresent() || delay.isPresent() || key.equals("udpPort");
        if (numeric && Quantity.isUnknown(cell.text())) {
            return;
        }
        if (!numeric || !cell.text().matches("(?s)[+-]?\\.?[0-9].*")) {
            node.put(key, cell.text());
        } else {
            Quantity quantity = rate.isPresent() ? Quantity.RATE : delay.isPresent() ? Quantity.TIME : Quantity.PLAIN;
            node.put(key, quantity.of(cell, rate.or(() -> delay).orElse(1.0)));
        }
    }

    /** A row that differs from an earlier one in its receivers alone adds to that group. */
    private void addGroup(Element row, ObjectNode node, ArrayNode receivers) {
        node.remove("receivers");
        ObjectNode first = groups.putIfAbsent(node.toString(), node);
        if (first == null) {
            node.set("receivers", receivers);
            streams.add(Map.entry(row, node));
        } else {
            first.withArray("receivers").addAll(receivers);
        }
    }

    private ArrayNode list(String cell) {
        ArrayNode list = JsonNodeFactory.instance.arrayNode();
        Iterable<String> parts = isSwitch.test(cell)
                ? List.of(cell)
                : Splitter.on(LIST_MARK).trimResults().omitEmptyStrings().split(cell);
        for (String part : parts) {
            List<String> words = Splitter.on(' ').omitEmptyStrings().splitToList(part);
            boolean several = !isSwitch.test(part)
                    && words.stream()
                            .anyMatch(word ->
                                    isSwitch.test(word) || ADDRESS.matcher(word).matches());
            for (String end : several ? words : List.of(part)) {
                Limits.check(++ends, Limits.VALUES, "values");
                list.add(end);
            }
        }
        return list;
    }
}
