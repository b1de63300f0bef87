package org.backstop.workbench.command;

import static java.util.stream.Collectors.toList;

import com.google.common.base.Splitter;
import java.io.File;
import java.nio.file.Path;
import java.util.List;

/** What came with this command, in a checkout or in the archive. The launcher says where it is. */
final class Home {
    private Home() {}

    static Path example(String name) {
        return Path.of(System.getProperty("backstop.home", "."), "examples", name);
    }

    /** The .oar files. */
    static List<Path> apps() {
        return Splitter.on(File.pathSeparator)
                .omitEmptyStrings()
                .splitToList(System.getenv().getOrDefault("BACKSTOP_APPS", ""))
                .stream()
                .map(Path::of)
                .collect(toList());
    }
}
