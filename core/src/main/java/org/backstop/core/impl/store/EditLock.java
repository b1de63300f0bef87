package org.backstop.core.impl.store;

import com.google.common.util.concurrent.Uninterruptibles;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.onosproject.store.service.ConsistentMap;
import org.onosproject.store.service.StorageService;
import org.onosproject.store.service.Versioned;

/** Netcfg has no compare-and-set, so edits of one document take turns, also from different nodes. */
public final class EditLock {
    private static final long EXPIRES_MS = 10_000;
    private static final long POLL_MS = 20;

    private final ConsistentMap<String, String> edits;
    private final String editor;
    private final String last;

    public EditLock(StorageService storage, String document) {
        this.edits = SharedMap.open(storage, "backstop-edits");
        this.editor = "editor " + document;
        this.last = "last " + document;
    }

    /** Waits for the turn, and takes it from an editor who seems to have died. */
    public Turn await() {
        String token = UUID.randomUUID().toString();
        String holder = null;
        long heldSince = 0;
        for (Versioned<String> held = edits.putIfAbsent(editor, token);
                held != null;
                held = edits.putIfAbsent(editor, token)) {
            if (!held.value().equals(holder)) {
                holder = held.value();
                heldSince = System.currentTimeMillis();
            } else if (System.currentTimeMillis() - heldSince > EXPIRES_MS) {
                edits.remove(editor, holder);
            }
            Uninterruptibles.sleepUninterruptibly(POLL_MS, TimeUnit.MILLISECONDS);
        }
        return new Turn(token);
    }

    /** One editor's hold on the document. */
    public final class Turn implements AutoCloseable {
        private final String token;

        private Turn(String token) {
            this.token = token;
        }

        /** The fingerprint that the previous editor left; null if there was none. */
        public String lastEdit() {
            return Versioned.valueOrNull(edits.get(last));
        }

        public void edited(String fingerprint) {
            edits.put(last, fingerprint);
        }

        @Override
        public void close() {
            edits.remove(editor, token);
        }
    }
}
