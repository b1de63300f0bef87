package org.backstop.detour;

import org.backstop.core.settings.Settings;

public class StatelessContractTest extends StatefulContractTest {
    @Override
    protected Settings settings() {
        return super.settings().with("stateful", false).with("weights", "1,0,0");
    }
}
