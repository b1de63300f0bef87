package org.backstop.live;

import org.backstop.core.scheme.Scheme;
import org.backstop.core.testing.SchemeContract;
import org.backstop.core.traffic.StreamKind;

public class DemandContractTest extends SchemeContract {
    @Override
    protected Scheme<?> scheme() {
        return new LiveScheme() {
            @Override
            public StreamKind kind() {
                return StreamKind.DEMAND;
            }
        };
    }
}
