package org.backstop.frr;

import org.backstop.core.settings.Settings;

public class SingleNeighborContractTest extends DefaultContractTest {
    @Override
    protected Settings settings() {
        return super.settings().with("protectionTrees", "single-neighbor");
    }
}
