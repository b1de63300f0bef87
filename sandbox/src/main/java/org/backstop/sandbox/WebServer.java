package org.backstop.sandbox;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import javax.ws.rs.core.Application;
import org.backstop.core.text.BadInputException;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.handler.HandlerList;
import org.eclipse.jetty.server.handler.MovedContextHandler;
import org.eclipse.jetty.servlet.ServletContextHandler;
import org.eclipse.jetty.servlet.ServletHolder;
import org.glassfish.jersey.server.ResourceConfig;
import org.glassfish.jersey.servlet.ServletContainer;
import org.osgi.framework.Bundle;

/** Jetty and Jersey on loopback, serving the GUI bundle's application where ONOS would. */
final class WebServer implements AutoCloseable {
    private static final String APPLICATION = "org.backstop.gui.rest.BackstopWebApplication";

    private final Server server;
    private final String path;

    /** Port 0 takes any free one. */
    WebServer(Bundle gui, int port) throws Exception {
        path = gui.getHeaders().get("Web-ContextPath");
        Application application = gui.loadClass(APPLICATION)
                .asSubclass(Application.class)
                .getConstructor()
                .newInstance();
        ServletContextHandler context = new ServletContextHandler(null, path);
        context.addServlet(new ServletHolder(new ServletContainer(ResourceConfig.forApplication(application))), "/*");
        MovedContextHandler root = new MovedContextHandler(null, "/", path + "/");
        root.setDiscardPathInfo(true);
        server = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
        server.setHandler(new HandlerList(context, root));
        try {
            server.start();
        } catch (IOException e) {
            server.stop();
            throw new BadInputException(
                    "cannot listen on port " + port + ", which may be in use; choose another with --port", e);
        }
    }

    String url() {
        return server.getURI().resolve(path + "/").toString();
    }

    @Override
    public void close() {
        org.eclipse.jetty.util.component.LifeCycle.stop(server);
    }
}
