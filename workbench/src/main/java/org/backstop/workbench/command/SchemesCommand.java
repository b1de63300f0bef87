package org.backstop.workbench.command;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.concurrent.Callable;
import org.backstop.core.text.Table;
import org.backstop.core.traffic.StreamKind;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Lists the schemes. */
@Command(name = "schemes", description = "List the schemes, and what each protects.")
final class SchemesCommand implements Callable<Integer> {
    @Mixin
    private Output output;

    @Override
    public Integer call() {
        Table table = new Table("name", "protects");
        Schemes.all()
                .forEach(scheme -> table.add(
                        scheme.name(),
                        Arrays.stream(StreamKind.values())
                                .filter(scheme::protects)
                                .map(kind -> kind + "s")
                                .collect(joining(" and "))));
        output.table("schemes", "Schemes", table);
        return output.finish(true);
    }
}
