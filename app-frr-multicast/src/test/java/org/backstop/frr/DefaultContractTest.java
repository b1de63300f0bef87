package org.backstop.frr;

import org.backstop.core.scheme.Scheme;
import org.backstop.core.testing.SchemeContract;

public class DefaultContractTest extends SchemeContract {
    @Override
    protected Scheme<?> scheme() {
        return new FrrScheme();
    }
}
