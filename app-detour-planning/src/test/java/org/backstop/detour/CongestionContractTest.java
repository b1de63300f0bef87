package org.backstop.detour;

import org.backstop.core.settings.Settings;

public class CongestionContractTest extends StatefulContractTest {
    @Override
    protected Settings settings() {
        return super.settings().with("model", "congestion").with("capacity", 20);
    }
}
