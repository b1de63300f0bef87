package org.backstop.frr;

import org.backstop.core.settings.Settings;

public class PaperContractTest extends DefaultContractTest {
    @Override
    protected Settings settings() {
        return super.settings().with("detours", "colored-trees").with("protectionTrees", "augmented");
    }
}
