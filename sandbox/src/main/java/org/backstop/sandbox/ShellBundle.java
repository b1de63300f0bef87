package org.backstop.sandbox;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.backstop.sandbox.onos.Audit;
import org.backstop.sandbox.onos.StandIn;
import org.onosproject.cli.AbstractChoicesCompleter;
import org.onosproject.cli.AbstractCompleter;
import org.onosproject.cli.AbstractShellCommand;
import org.onosproject.security.AuditService;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;

/**
 * The base classes of ONOS's commands, as a bundle. Every command first asks for the audit service through the bundle
 * of that service's interface, so these few classes cannot come from the class path as the rest of ONOS's API does.
 */
final class ShellBundle {
    static final String PACKAGE = AbstractShellCommand.class.getPackageName();
    static final String IMPORTS =
            "com.fasterxml.jackson.databind,com.fasterxml.jackson.databind.node,org.apache.karaf.shell.api.action,"
                    + "org.apache.karaf.shell.api.console,org.apache.karaf.shell.support.completers,"
                    + "org.onlab.osgi,org.onosproject.codec,"
                    + "org.onosproject.core,org.onosproject.net,org.slf4j";

    private ShellBundle() {}

    static void start(BundleContext framework) throws IOException, BundleException {
        Manifest manifest = new Manifest();
        Attributes headers = manifest.getMainAttributes();
        headers.put(Attributes.Name.MANIFEST_VERSION, "1.0");
        headers.putValue(Constants.BUNDLE_MANIFESTVERSION, "2");
        headers.putValue(Constants.BUNDLE_SYMBOLICNAME, PACKAGE);
        headers.putValue(Constants.EXPORT_PACKAGE, PACKAGE + ";version=2.7");
        headers.putValue(Constants.IMPORT_PACKAGE, IMPORTS);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (JarOutputStream jar = new JarOutputStream(bytes, manifest)) {
            for (Class<?> type : List.of(
                    AbstractShellCommand.class,
                    AbstractCompleter.class,
                    AbstractChoicesCompleter.class,
                    AuditService.class)) {
                jar.putNextEntry(new JarEntry(type.getName().replace('.', '/') + ".class"));
                try (InputStream in = type.getResourceAsStream(type.getSimpleName() + ".class")) {
                    in.transferTo(jar);
                }
            }
        }
        Bundle bundle = framework.installBundle(PACKAGE, new java.io.ByteArrayInputStream(bytes.toByteArray()));
        bundle.start();
        try {
            Class<?> audit = bundle.loadClass(AuditService.class.getName());
            bundle.getBundleContext().registerService(audit.getName(), StandIn.of(audit, new Audit()), null);
        } catch (ClassNotFoundException e) {
            throw new BundleException("the shell's bundle lacks a class that was just put in", e);
        }
    }
}
