package org.backstop.core.program;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.AbstractIterator;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;

/**
 * A map that counts the holders of each key, and drops a key with its last holder. It iterates in the order of
 * insertion. It is four flat arrays, so that a successor's copy costs a small fraction of inserting everything again.
 *
 * @param <K> the keys
 * @param <V> the values, which are never null
 */
public final class Tally<K, V> extends AbstractMap<K, V> {
    private static final Object[] NO_OBJECTS = {};
    private static final int[] NO_NUMBERS = {};
    private static final int LEAST_ROOM = 4;

    /** Null where a key was dropped. */
    private Object[] keys = NO_OBJECTS;

    private Object[] values = NO_OBJECTS;
    private int[] holders = NO_NUMBERS;
    /** Open addressing: one more than a place in the other arrays, or 0. At most half full. */
    private int[] slots = NO_NUMBERS;

    private int used;
    private int size;

    public Tally() {}

    /** A copy. */
    public Tally(Tally<K, V> other) {
        keys = other.keys.clone();
        values = other.values.clone();
        holders = other.holders.clone();
        slots = other.slots.clone();
        used = other.used;
        size = other.size;
    }

    private int home(Object key) {
        return (key.hashCode() * 0x9e3779b9) >>> Integer.numberOfLeadingZeros(slots.length - 1);
    }

    private int place(Object key) {
        if (size > 0) {
            for (int slot = home(key); slots[slot] != 0; slot = (slot + 1) & (slots.length - 1)) {
                if (key.equals(keys[slots[slot] - 1])) {
                    return slots[slot] - 1;
                }
            }
        }
        return -1;
    }

    /** Adds a holder. Returns the value that the key has and keeps, or null if it is new and gets the given one. */
    public V retain(K key, V value) {
        int place = place(key);
        if (place >= 0) {
            holders[place]++;
            return valueAt(place);
        }
        if (used == keys.length) {
            makeRoom();
        }
        append(key, value, 1);
        size++;
        return null;
    }

    private void append(Object key, Object value, int count) {
        int slot = home(key);
        while (slots[slot] != 0) {
            slot = (slot + 1) & (slots.length - 1);
        }
        keys[used] = key;
        values[used] = value;
        holders[used] = count;
        slots[slot] = ++used;
    }

    private void makeRoom() {
        Object[] oldKeys = keys;
        Object[] oldValues = values;
        int[] oldHolders = holders;
        int room = LEAST_ROOM + size + size / 2;
        keys = new Object[room];
        values = new Object[room];
        holders = new int[room];
        slots = new int[Integer.highestOneBit(room - 1) << 2];
        used = 0;
        for (int i = 0; i < oldKeys.length; i++) {
            if (oldKeys[i] != null) {
                append(oldKeys[i], oldValues[i], oldHolders[i]);
            }
        }
    }

    /** Takes a holder away. Returns the value if that was the last, and null otherwise. */
    public V release(K key) {
        int place = place(key);
        checkState(place >= 0, "%s is released more often than it was retained", key);
        if (--holders[place] > 0) {
            return null;
        }
        V value = valueAt(place);
        keys[place] = null;
        values[place] = null;
        size--;
        return value;
    }

    /** Puts an equal key and another value in the place of a key that is held. */
    void overwrite(K key, V value) {
        int place = place(key);
        keys[place] = key;
        values[place] = value;
    }

    public int holders(K key) {
        int place = place(key);
        return place < 0 ? 0 : holders[place];
    }

    @SuppressWarnings("unchecked") // only values are put there
    private V valueAt(int place) {
        return (V) values[place];
    }

    @Override
    public V get(Object key) {
        int place = place(key);
        return place < 0 ? null : valueAt(place);
    }

    @Override
    public boolean containsKey(Object key) {
        return place(key) >= 0;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public Set<Entry<K, V>> entrySet() {
        return new AbstractSet<>() {
            @Override
            public int size() {
                return size;
            }

            @Override
            public Iterator<Entry<K, V>> iterator() {
                return new Entries();
            }
        };
    }

    private final class Entries extends AbstractIterator<Entry<K, V>> {
        private int next;

        @Override
        @SuppressWarnings("unchecked") // only keys are put there
        protected Entry<K, V> computeNext() {
            while (next < used && keys[next] == null) {
                next++;
            }
            return next == used ? endOfData() : Map.entry((K) keys[next], valueAt(next++));
        }
    }
}
