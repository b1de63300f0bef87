package org.backstop.pcount.monitor;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.Maps;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.backstop.core.text.Table;
import org.backstop.pcount.measure.Alarm;
import org.backstop.pcount.measure.Estimate;
import org.backstop.pcount.plan.Survey;

/** The results, kept as JSON in a map that all nodes share, so that each can show what the writer has measured. */
public final class Ledger {
    private static final String[] LOSS = {
        "link", "key", "state", "loss", "low", "high", "sent", "lost", "windowMs", "totalSent", "totalLost", "note"
    };
    private static final String[] HISTORY = {"time", "link", "key", "loss", "low", "high", "sent", "lost", "windowMs"};
    private static final String[] ALARMS = {
        "link", "key", "state", "raised", "cleared", "loss", "low", "high", "sent", "lost", "relapses", "holdDownMs"
    };
    private static final String WINDOW = "window ";
    private static final int WINDOWS_KEPT = 120;
    private static final ObjectMapper JSON = new ObjectMapper();

    /** Where the results are kept. It is used from several threads. */
    public interface Store {
        /** Null removes the key. */
        void put(String key, String value);

        Map<String, String> entries();

        /** False if another node has put something else there, as a writer does that has not noticed its successor. */
        default boolean holds(String key, String value) {
            return true;
        }
    }

    private final Store store;
    private final Map<String, Integer> nextSlot = new HashMap<>();
    private final Map<String, String> written = new HashMap<>();

    public Ledger(Store store) {
        this.store = store;
    }

    static Table newLoss() {
        return new Table(LOSS);
    }

    void setLoss(Table table) {
        set("loss", table);
    }

    void setAlarms(Collection<Alarm> alarms) {
        Table table = new Table(ALARMS);
        for (Alarm alarm : alarms) {
            Estimate e = alarm.evidence();
            table.add(
                    Survey.nameOf(alarm.arc()),
                    alarm.arc().cable().key(),
                    alarm.state(),
                    Instant.ofEpochMilli(alarm.raisedAt()),
                    alarm.state() == Alarm.State.CLEARED ? Instant.ofEpochMilli(alarm.clearedAt()) : null,
                    e.loss(),
                    e.low(),
                    e.high(),
                    e.sent(),
                    e.lost(),
                    alarm.relapses(),
                    alarm.holdDownMs());
        }
        set("alarms", table);
    }

    private void set(String key, Table table) {
        String json = table.toJson().toString();
        if (!json.equals(written.put(key, json)) || !store.holds(key, json)) {
            store.put(key, json);
        }
    }

    /** Each link has a ring of keys, so that a window is one small write. */
    void addWindow(long now, LossRow loss) {
        Estimate e = loss.last;
        Table row = new Table(HISTORY)
                .add(
                        Instant.ofEpochMilli(now),
                        loss.name,
                        loss.key,
                        e.loss(),
                        loss.low,
                        loss.high,
                        e.sent(),
                        e.lost(),
                        loss.lengthMs);
        int slot = nextSlot.merge(loss.name, 1, (last, one) -> (last + one) % WINDOWS_KEPT);
        store.put(WINDOW + slot + " " + loss.name, row.toJson().toString());
    }

    /** Drops the history of all but these links and paths. */
    void keepHistoryOf(Set<String> names) {
        nextSlot.keySet().retainAll(names);
        for (String key : List.copyOf(store.entries().keySet())) {
            if (key.startsWith(WINDOW) && !names.contains(key.substring(key.indexOf(' ', WINDOW.length()) + 1))) {
                store.put(key, null);
            }
        }
    }

    /** Says that another node may have written meanwhile. */
    void takeOver() {
        written.clear();
    }

    public Table loss() {
        return table(LOSS, rows("loss"::equals));
    }

    public Table alarms() {
        return table(ALARMS, rows("alarms"::equals));
    }

    public Table history() {
        List<JsonNode> rows = rows(key -> key.startsWith(WINDOW));
        IdentityHashMap<JsonNode, Instant> times = new IdentityHashMap<>();
        rows.forEach(row -> times.put(row, Instant.parse(row.get("time").asText())));
        rows.sort(Comparator.<JsonNode, Instant>comparing(times::get)
                .thenComparing(row -> row.get("link").asText()));
        return table(HISTORY, rows);
    }

    private List<JsonNode> rows(Predicate<String> keys) {
        List<JsonNode> rows = new ArrayList<>();
        for (String json : Maps.filterKeys(store.entries(), keys::test).values()) {
            try {
                JSON.readTree(json).forEach(rows::add);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return rows;
    }

    private static Table table(String[] columns, List<JsonNode> rows) {
        Table table = new Table(columns);
        for (JsonNode row : rows) {
            table.add(Arrays.stream(columns)
                    .map(row::path)
                    .map(cell -> cell.isNumber() ? cell.numberValue() : cell.textValue())
                    .toArray());
        }
        return table;
    }
}
