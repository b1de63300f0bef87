package org.backstop.detour;

import org.backstop.core.settings.Settings;

public class EndToEndContractTest extends StatefulContractTest {
    @Override
    protected Settings settings() {
        return super.settings().with("model", "end-to-end");
    }
}
