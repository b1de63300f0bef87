package org.backstop.core.impl.store;

import static org.junit.Assert.assertEquals;

import org.junit.Test;
import org.onosproject.cfg.ComponentConfigAdapter;
import org.onosproject.cfg.ConfigProperty;
import org.onosproject.store.service.ConsistentMap;
import org.onosproject.store.service.TestStorageService;

public class BorrowedPropertiesTest {
    private final ConsistentMap<String, String> stored = SharedMap.open(new TestStorageService(), "borrowed");
    private ConfigProperty flag = ConfigProperty.defineProperty("flag", ConfigProperty.Type.BOOLEAN, "false", "");

    private BorrowedProperties start() {
        return new BorrowedProperties(new Flag(), stored);
    }

    @Test
    public void whatWasFoundComesBackAfterARestart() {
        for (String own : new String[] {"false", "true", "false"}) {
            flag = ConfigProperty.setProperty(flag, own);
            start().need("onos", "flag", true);
            BorrowedProperties restarted = start();
            restarted.need("onos", "flag", true);
            assertEquals("true", flag.value());
            restarted.end();
            restarted.need("onos", "flag", true);
            assertEquals(own, flag.value());
        }
    }

    @Test
    public void aFlagThatWasNeverBorrowedIsLeftOn() {
        flag = ConfigProperty.setProperty(flag, "true");
        start().need("onos", "flag", false);
        assertEquals("true", flag.value());
    }

    private final class Flag extends ComponentConfigAdapter {
        @Override
        public ConfigProperty getProperty(String component, String name) {
            return flag;
        }

        @Override
        public void setProperty(String component, String name, String value) {
            flag = ConfigProperty.setProperty(flag, value);
        }

        @Override
        public void unsetProperty(String component, String name) {
            flag = ConfigProperty.resetProperty(flag);
        }
    }
}
