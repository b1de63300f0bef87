package org.backstop.sandbox;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.apache.felix.framework.Felix;
import org.apache.felix.utils.manifest.Clause;
import org.apache.felix.utils.manifest.Parser;
import org.backstop.sandbox.onos.StandIn;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.VersionRange;
import org.osgi.framework.wiring.FrameworkWiring;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentConfigurationDTO;

/**
 * Apache Felix with Declarative Services and configuration, in the versions that ONOS has. The bundles get Backstop's
 * packages from each other, as in ONOS, and all other packages from the class path.
 */
final class Container implements AutoCloseable {
    private static final long STOP_PATIENCE_MS = 10_000;

    private final Path cache;
    private final Felix felix;
    private final Map<String, Bundle> bundles = new LinkedHashMap<>();

    Container(List<Oar> apps) throws IOException, BundleException {
        cache = Files.createTempDirectory("backstop-demo-");
        Map<String, Object> config = new HashMap<>();
        config.put(Constants.FRAMEWORK_STORAGE, cache.toString());
        config.put(Constants.FRAMEWORK_SYSTEMPACKAGES, exports(apps));
        config.put(
                Constants.FRAMEWORK_SYSTEMCAPABILITIES,
                "osgi.ee;osgi.ee=JavaSE;version:List<Version>=\"1.8,11\","
                        + "osgi.extender;osgi.extender=osgi.component;version:Version=1.4");
        config.put(Constants.FRAMEWORK_BOOTDELEGATION, "jdk.internal.reflect");
        config.put("felix.service.urlhandlers", "false");
        config.put(
                "felix.systembundle.activators",
                List.of(new org.apache.felix.cm.impl.Activator(), new org.apache.felix.scr.impl.Activator()));
        felix = new Felix(config);
        felix.start();
        ShellBundle.start(context());
        for (Oar app : apps) {
            bundles.put(app.name, context().installBundle(app.name, new ByteArrayInputStream(app.bundle)));
        }
        felix.adapt(FrameworkWiring.class).resolveBundles(bundles.values());
    }

    private static String exports(List<Oar> apps) {
        Set<String> exports = new TreeSet<>();
        List<String> imports = Lists.transform(apps, app -> app.manifest.getValue(Constants.IMPORT_PACKAGE));
        for (String header : Iterables.concat(imports, List.of(ShellBundle.IMPORTS))) {
            for (Clause wanted : Parser.parseHeader(header)) {
                String range = Objects.toString(wanted.getAttribute(Constants.VERSION_ATTRIBUTE), "0");
                if (!wanted.getName().startsWith("org.backstop.")
                        && !wanted.getName().equals(ShellBundle.PACKAGE)) {
                    exports.add(wanted.getName() + ";version=" + new VersionRange(range).getLeft());
                }
            }
        }
        return String.join(",", exports);
    }

    BundleContext context() {
        return felix.getBundleContext();
    }

    /** By app name. */
    Map<String, Bundle> bundles() {
        return Collections.unmodifiableMap(bundles);
    }

    <T> T service(Class<T> type) {
        return context().getService(context().getServiceReference(type));
    }

    <T> void register(Class<T> type, Object partial) {
        context().registerService(type, StandIn.of(type, partial), null);
    }

    /**
     * The components that failed to start, each with the cause. Those that only wait for a service are not among them.
     */
    List<String> failedComponents() {
        ServiceComponentRuntime runtime = service(ServiceComponentRuntime.class);
        return runtime.getComponentDescriptionDTOs().stream()
                .flatMap(component -> runtime.getComponentConfigurationDTOs(component).stream())
                .filter(component -> component.state == ComponentConfigurationDTO.FAILED_ACTIVATION)
                .map(component -> component.description.name + ": " + component.failure)
                .collect(toList());
    }

    @Override
    public void close() {
        try {
            felix.stop();
            felix.waitForStop(STOP_PATIENCE_MS);
            MoreFiles.deleteRecursively(cache, RecursiveDeleteOption.ALLOW_INSECURE);
        } catch (BundleException | IOException e) {
            throw new IllegalStateException("the sandbox did not stop cleanly", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
