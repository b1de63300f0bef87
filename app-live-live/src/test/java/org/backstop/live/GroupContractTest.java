package org.backstop.live;

import org.backstop.core.scheme.Scheme;
import org.backstop.core.testing.SchemeContract;

public class GroupContractTest extends SchemeContract {
    @Override
    protected Scheme<?> scheme() {
        return new LiveScheme();
    }
}
