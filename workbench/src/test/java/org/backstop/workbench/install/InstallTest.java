package org.backstop.workbench.install;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.backstop.workbench.command.Run;
import org.junit.After;
import org.junit.Before;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

public class InstallTest {
    @org.junit.Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    private MockOnos onos;

    @Before
    public void start() throws IOException {
        onos = new MockOnos();
    }

    @After
    public void stop() {
        onos.close();
    }

    private Path app(String name, String version) throws IOException {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        manifest.getMainAttributes().putValue("Web-ContextPath", "/onos/" + name);
        ByteArrayOutputStream bundle = new ByteArrayOutputStream();
        try (JarOutputStream jar = new JarOutputStream(bundle, manifest)) {
            jar.putNextEntry(new ZipEntry("org/backstop/" + name + "/Component.cfgdef"));
        }
        Path file = folder.newFile().toPath();
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            zip.putNextEntry(new ZipEntry("app.xml"));
            zip.write(String.format(
                            "<?xml version='1.0'?><app name='org.backstop.%s'%n version='%s' apps='%s'/>",
                            name, version, name.equals("core") ? "" : "org.backstop.core")
                    .getBytes(StandardCharsets.UTF_8));
            zip.putNextEntry(new ZipEntry("m2/bundle.jar"));
            zip.write(bundle.toByteArray());
        }
        return file;
    }

    private Run install(String options, Path... files) {
        onos.changes.clear();
        return new Run(
                "install " + onos.address() + " --user admin --password secret --timeout 0 --json " + options
                        + " --oar %s".repeat(files.length),
                (Object[]) files);
    }

    @Test
    public void coreComesFirstAndASecondRunChangesNothing() throws IOException {
        Path[] files = {app("cli", "1"), app("gui", "1"), app("core", "1")};
        install("--apps cli", files).json(0);
        assertEquals(List.of("+core", "+cli"), onos.changes);
        assertEquals(
                "already running",
                install("", files).json(0).at("/apps/0/result").asText());
        assertEquals(List.of("+gui"), onos.changes);
    }

    @Test
    public void anUpgradeOfCoreBringsBackWhatDependsOnIt() throws IOException {
        install("", app("core", "1"), app("cli", "1"), app("gui", "1")).json(0);
        onos.deactivate("org.backstop.gui");
        install("--apps core", app("core", "2"), app("cli", "2")).json(0);
        assertEquals("cli 2, core 2, gui 1?", onos.state());
    }

    @Test
    public void anEarlierReleaseReallyRunsWhenItIsPutBack() throws IOException {
        install("", app("core", "2"), app("cli", "2")).json(0);
        install("", app("core", "1"), app("cli", "1")).json(0);
        assertEquals("cli 1, core 1", onos.state());
    }

    @Test
    public void anAppThatIsActiveButBrokenUndoesEverything() throws IOException {
        install("", app("core", "1"), app("cli", "1")).json(0);
        for (Map.Entry<String, String> defect : Map.of(
                        "unresolved", "bundle is not loaded", "silent", "not registered", "pageless", "nothing answers")
                .entrySet()) {
            String problem = install("", app("core", "2"), app("gui", defect.getKey()))
                    .json(1)
                    .at("/problems/0")
                    .asText();
            assertTrue(
                    problem,
                    problem.startsWith("org.backstop.gui did not start") && problem.contains(defect.getValue()));
            assertEquals("cli 1, core 1", onos.state());
            assertEquals(List.of(), onos.withdrawn);
            assertFalse(onos.upgrading);
        }
    }

    @Test
    public void reinstallingReplacesTheSameArchivesWhileCoreHoldsTheRules() throws IOException {
        Path[] files = {app("cli", "1"), app("core", "1")};
        install("", files).json(0);
        install("--reinstall", files).json(0);
        assertEquals(List.of("-cli", "-core", "+core", "+cli"), onos.changes);
        assertEquals(List.of(), onos.withdrawn);
        assertFalse(onos.upgrading);
    }

    @Test
    public void aSecondRunEndsAnUpgradeThatBrokeOff() throws IOException {
        Path core = app("core", "1");
        install("", core).json(0);
        onos.upgrading = true;
        install("", core).json(0);
        assertFalse(onos.upgrading);
    }

    @Test
    public void aFailedUpgradeSaysWhetherTheTrafficGoesOn() throws IOException {
        install("", app("core", "1.0.0")).json(0);
        String advice =
                install("", app("core", "silent")).json(1).at("/problems/1").asText();
        assertTrue(advice, advice.contains("stays interrupted") && advice.contains("run this command again"));
        install("", app("core", "2")).json(0);
        advice = install("", app("core", "silent")).json(1).at("/problems/1").asText();
        assertTrue(advice, advice.contains("traffic goes on"));
    }

    @Test
    public void badInputChangesNothing() throws IOException {
        Path core = app("core", "1");
        install("--apps cor", core).assertRefused("did you mean 'core'");
        install("", app("cli", "1")).assertRefused("needs the app org.backstop.core");
        install("", core, folder.newFile().toPath()).assertRefused("no ONOS app");
        install("", core, app("core", "2")).assertRefused("two archives");
        new Run("install %s --user admin --password wrong --oar %s", onos.address(), core)
                .assertRefused("refuses the user 'admin'");
        assertEquals("", onos.state());
        String address = onos.address();
        onos.close();
        new Run("install %s --oar %s", address, core).assertRefused("no answer from");
    }
}
