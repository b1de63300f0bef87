package org.backstop.detour.plan;

/**
 * A binary heap of switch indexes whose keys can be lowered. The planner makes millions of searches without garbage.
 */
final class NodeHeap {
    private final int[] nodes;
    private final double[] keys;
    /** By node, its place from 1, or 0. */
    private final int[] place;

    private int size;

    NodeHeap(int capacity) {
        nodes = new int[capacity + 1];
        keys = new double[capacity + 1];
        place = new int[capacity];
    }

    boolean isEmpty() {
        return size == 0;
    }

    void clear() {
        while (size > 0) {
            place[nodes[size--]] = 0;
        }
    }

    double leastKey() {
        return keys[1];
    }

    /** Adds the node, or gives it a key that is not above its present one. */
    void lower(int node, double key) {
        int at = place[node] == 0 ? ++size : place[node];
        for (; at > 1 && keys[at / 2] > key; at /= 2) {
            put(at, nodes[at / 2], keys[at / 2]);
        }
        put(at, node, key);
    }

    int pop() {
        int least = nodes[1];
        int node = nodes[size];
        double key = keys[size--];
        int at = 1;
        for (int child = 2; child <= size; child = 2 * at) {
            child += child < size && keys[child + 1] < keys[child] ? 1 : 0;
            if (keys[child] >= key) {
                break;
            }
            put(at, nodes[child], keys[child]);
            at = child;
        }
        put(at, node, key);
        place[least] = 0;
        return least;
    }

    private void put(int at, int node, double key) {
        nodes[at] = node;
        keys[at] = key;
        place[node] = at;
    }
}
