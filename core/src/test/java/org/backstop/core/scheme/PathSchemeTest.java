package org.backstop.core.scheme;

import org.backstop.core.testing.PathScheme;
import org.backstop.core.testing.SchemeContract;

/** Runs the contract on the simplest scheme, which tests the verifier, the builder and the contract itself. */
public class PathSchemeTest extends SchemeContract {
    @Override
    protected Scheme<?> scheme() {
        return new PathScheme();
    }
}
