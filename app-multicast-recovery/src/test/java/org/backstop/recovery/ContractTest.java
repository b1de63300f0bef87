package org.backstop.recovery;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.settings.Settings;
import org.backstop.core.testing.SchemeContract;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

@RunWith(Parameterized.class)
public class ContractTest extends SchemeContract {
    private final String variant;

    public ContractTest(String variant) {
        this.variant = variant;
    }

    @Parameterized.Parameters(name = "{0}")
    public static List<String> variants() {
        List<String> variants = new ArrayList<>(Fixtures.COMBINATIONS);
        Collections.addAll(variants, "trees=bunches", "ruleBudget=12 unicastReceivers=all alpha=1");
        return variants;
    }

    @Override
    protected Scheme<?> scheme() {
        return Fixtures.SCHEME;
    }

    @Override
    protected Settings settings() {
        return Fixtures.settings(variant);
    }
}
