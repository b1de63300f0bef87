package org.backstop.workbench.command;

import com.google.common.collect.Maps;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.text.Table;
import org.backstop.experiments.Experiment;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Lists what {@code --set} takes. */
@Command(name = "settings", description = "List the keys of --set, with their defaults.")
final class SettingsCommand implements Callable<Integer> {
    @Mixin
    private Output output;

    @Parameters(paramLabel = "NAME", arity = "0..1", description = "A scheme, or pcount (default: all).")
    private String only;

    @Override
    public Integer call() {
        Map<String, Table> tables = new TreeMap<>();
        Function<String, Table> table =
                name -> tables.computeIfAbsent(name, key -> new Table("key", "default", "meaning"));
        for (Scheme<?> scheme : Schemes.all()) {
            Map<String, String> meanings = scheme.defaults().descriptions();
            Inputs.defaults(scheme).forEach((key, value) -> table.apply(scheme.name())
                    .add(key, value, meanings.getOrDefault(key, "(not in ONOS)")));
        }
        for (Experiment experiment : EvaluateCommand.experiments().values()) {
            new TreeMap<>(experiment.parameters())
                    .forEach((key, value) -> table.apply(experiment.name()).add(key, value, "(evaluate only)"));
        }
        if (only != null && !tables.containsKey(Names.fold(only))) {
            throw new BadInputException(
                    "there are no settings for " + Names.quote(only) + Names.suggest(only, tables.keySet()));
        }
        Maps.filterKeys(tables, name -> only == null || name.equals(Names.fold(only)))
                .forEach((name, rows) -> output.table(name, name, rows));
        return output.finish(true);
    }
}
