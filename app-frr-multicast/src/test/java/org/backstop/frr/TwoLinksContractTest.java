package org.backstop.frr;

import org.backstop.core.settings.Settings;

public class TwoLinksContractTest extends DefaultContractTest {
    @Override
    protected Settings settings() {
        return super.settings().with("tolerate", 2);
    }
}
