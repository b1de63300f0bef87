package org.backstop.workbench.command;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.backstop.core.net.Network;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.Resolution;
import org.backstop.core.traffic.Traffic;
import org.backstop.core.traffic.TrafficCodec;
import org.backstop.formats.read.NetworkFile;
import org.backstop.formats.read.NetworkFiles;
import org.backstop.formats.read.TrafficFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the traffic document that a file amounts to, ready for ONOS. */
@Command(
        name = "traffic",
        description = "Print the traffic document that an SCD file, or any traffic file, amounts to.")
final class TrafficCommand implements Callable<Integer> {
    @Mixin
    private Output output;

    @Parameters(paramLabel = "FILE", description = "JSON, a table, a matrix, demands, or an IEC 61850 SCD file.")
    private Path path;

    @Option(names = "--network", paramLabel = "FILE", description = "Check the end points against this network.")
    private Path networkPath;

    @Option(names = "--encoding", paramLabel = "NAME", description = Inputs.ENCODING_HELP)
    private Charset encoding;

    @Override
    public Integer call() {
        JsonNode document = TrafficCodec.encode(read());
        return output.document(output.isJson() ? document.toPrettyString() : streamByLine(document));
    }

    private Traffic read() {
        Consumer<String> assume = sentence -> output.assumed(path, List.of(sentence));
        if (networkPath == null) {
            return TrafficFiles.read(path, Network.builder().build(), encoding, assume);
        }
        NetworkFile network = NetworkFiles.read(networkPath, encoding);
        output.assumed(networkPath, network.assumptions());
        Traffic traffic = TrafficFiles.read(path, network, encoding, assume);
        try {
            Resolution.of(traffic, network.network()).orThrow();
        } catch (BadInputException e) {
            throw e.at(path.toString());
        }
        return traffic;
    }

    /** Still JSON, but easier to read and to compare. */
    private static String streamByLine(JsonNode document) {
        StringJoiner whole = new StringJoiner(",\n  ", "{\n  ", "\n}");
        document.fields().forEachRemaining(field -> {
            JsonNode value = field.getValue();
            StringJoiner lines = new StringJoiner(",\n    ", "[\n    ", "\n  ]").setEmptyValue("[]");
            value.forEach(entry -> lines.add(entry.toString()));
            whole.add("\"" + field.getKey() + "\": " + (value.isArray() ? lines : value));
        });
        return whole.toString();
    }
}
