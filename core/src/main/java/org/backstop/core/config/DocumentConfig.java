package org.backstop.core.config;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.function.Consumer;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.config.Config;

/**
 * The format of a {@link StoredDocument}. ONOS files a document under the name of its subclass, so that name must
 * never change.
 *
 * @param <T> the immutable value that the document holds
 */
public abstract class DocumentConfig<T> extends Config<ApplicationId> {
    private Consumer<JsonNode> admission;

    /** Throws {@link org.backstop.core.text.BadInputException} for a mistake. An empty object declares nothing. */
    protected abstract T decode(JsonNode document);

    protected abstract JsonNode encode(T value);

    final void admitBy(Consumer<JsonNode> check) {
        admission = check;
    }

    /** Throws rather than returns false, so that ONOS passes the cause on to whoever posted the document. */
    @Override
    public final boolean isValid() {
        admission.accept(node);
        return true;
    }
}
