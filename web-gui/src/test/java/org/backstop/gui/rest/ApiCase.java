package org.backstop.gui.rest;

import org.backstop.core.service.Simulation;
import org.backstop.core.testing.Networks;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.gui.Backend;
import org.backstop.gui.view.Sources;
import org.junit.After;
import org.junit.Before;

/** A triangle a, b, c with d hanging on c, and the stream "s" from a to d. */
abstract class ApiCase {
    final FakeCore core = new FakeCore(Networks.of("a-b b-c a-c c-d"));
    final Client client = new Client();
    Simulation simulation;

    @Before
    public void start() {
        Backend.start(new Sources(core.service, core.service, core.service), () -> simulation);
        core.add(StreamSpec.demand("s", "a", "d"));
    }

    @After
    public void stop() {
        Backend.stop();
    }

    String key(String a, String b) {
        return Networks.arc(core.network, a, b).cable().key();
    }
}
