package org.backstop.detour.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Paths;
import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Option;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.scheme.Problem;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.core.text.BadInputException;
import org.backstop.detour.DetourComponent;
import org.backstop.detour.DetourScheme;
import org.backstop.detour.plan.LoadedPlan;
import org.onosproject.cfg.ComponentConfigService;

/** Loads a plan that the workbench wrote, or unloads it. */
@Service
@Command(
        scope = "onos",
        name = "backstop-detour-load",
        description = "Uses the paths of a plan written by ./backstop plan --out")
public class LoadCommand extends BackstopCommand {
    @Option(name = "--clear", description = "Go back to planning in ONOS")
    private boolean clear;

    @Argument(index = 0, name = "file", description = "The plan, on this ONOS node")
    private String file;

    @Override
    protected void run() {
        if (clear == (file != null)) {
            throw new BadInputException("give either a file or --clear");
        }
        String value = LoadedPlan.NONE;
        int demands = 0;
        if (file != null) {
            Problem problem = deployment(DetourScheme.NAME).problem();
            try {
                LoadedPlan plan = LoadedPlan.parse(read());
                plan.check(problem);
                value = plan.encode();
                demands = plan.size();
            } catch (BadInputException e) {
                throw e.at(file);
            }
        }
        get(ComponentConfigService.class).setProperty(DetourComponent.class.getName(), LoadedPlan.SETTING, value);
        if (outputJson()) {
            print("%s", mapper().createObjectNode().put("loaded", demands));
        } else {
            print("%s", clear ? "No plan is loaded." : "Loaded the paths of " + demands + " demands.");
        }
    }

    private byte[] read() {
        try {
            java.nio.file.Path path = Paths.get(file);
            if (!Files.isRegularFile(path)) {
                throw new BadInputException("there is no such file on this ONOS node; give its full path");
            }
            if (Files.size(path) > LoadedPlan.MOST_BYTES) {
                throw new BadInputException("it is larger than the 32 MB that a plan may have");
            }
            return Files.readAllBytes(path);
        } catch (IOException | InvalidPathException e) {
            throw new BadInputException("ONOS cannot read it; check its name and permissions", e);
        }
    }
}
