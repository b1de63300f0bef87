package org.backstop.detour;

import org.backstop.core.scheme.Scheme;
import org.backstop.core.testing.SchemeContract;

public class StatefulContractTest extends SchemeContract {
    @Override
    protected Scheme<?> scheme() {
        return new DetourScheme();
    }
}
