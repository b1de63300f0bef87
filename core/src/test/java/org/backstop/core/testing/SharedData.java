package org.backstop.core.testing;

import java.nio.file.Files;
import java.nio.file.Paths;
import org.junit.Assume;

/**
 * The public data sets, which are not part of the project: in BACKSTOP_DATA, or in ../shared/data beside the checkout.
 */
public final class SharedData {
    private SharedData() {}

    /** The file or folder; if it is absent, the test is skipped and says why. */
    public static java.nio.file.Path path(String name) {
        java.nio.file.Path path = Paths.get(System.getenv().getOrDefault("BACKSTOP_DATA", "../../shared/data"), name);
        if (!Files.exists(path)) {
            System.out.println("Skipped: the public data set " + name + " is absent; set BACKSTOP_DATA to its folder");
        }
        Assume.assumeTrue(Files.exists(path));
        return path;
    }
}
