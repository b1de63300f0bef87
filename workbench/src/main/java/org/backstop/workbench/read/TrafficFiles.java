package org.backstop.workbench.read;

import java.nio.file.Path;
import java.util.function.Consumer;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.Traffic;
import org.backstop.core.traffic.TrafficCodec;

import java.nio.charset.Charset;

/** Reads traffic from JSON or CSV. Both end in core's codec, so a mistake reads as it does in the shell and in REST. */
public final class TrafficFiles {
    private TrafficFiles() {}

    /** Reads a file, or throws a {@link BadInputException} that names the file, the place and the cause. */
    public static Traffic read(Path file) {
        return read(file, null, assumption -> {});
    }

    /** The same, with the code page to use if the file is not Unicode (or null), and a listener for assumptions. */
    public static Traffic read(Path file, Charset encoding, Consumer<String> assume) {
        try {
            return parse(SourceText.load(file), encoding, assume);
        } catch (BadInputException e) {
            throw e.at(file.toString());
        }
    }

    static Traffic parse(byte[] content, Charset encoding, Consumer<String> assume) {
        String text = SourceText.decode(content, encoding, assume);
        return TrafficCodec.decode(JsonSyntax.tree(text));
    }
}
