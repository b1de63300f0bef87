package org.backstop.disaster.plan;

import com.google.common.collect.ImmutableList;
import java.util.List;
import org.backstop.core.net.Arc;

/** The controller's new way for a pair: pieces of installed routes, or else a whole new path. */
public final class Splice {
    /** Where packets change over to another configuration. */
    public static final class Point {
        private final Arc next;
        private final int configuration;

        Point(Arc next, int configuration) {
            this.next = next;
            this.configuration = configuration;
        }

        /** The arc by which they leave the splice point. */
        public Arc next() {
            return next;
        }

        public int configuration() {
            return configuration;
        }
    }

    private final BackupRoutes routes;
    private final List<Arc> path;
    private final List<Point> points;

    Splice(BackupRoutes routes, List<Arc> path, List<Point> points) {
        this.routes = routes;
        this.path = ImmutableList.copyOf(path);
        this.points = ImmutableList.copyOf(points);
    }

    public BackupRoutes routes() {
        return routes;
    }

    public List<Arc> path() {
        return path;
    }

    /** In the order of travel, the first at the source; empty for a whole new path. */
    public List<Point> points() {
        return points;
    }

    /** Changes with the path. */
    public String key() {
        return Routes.fingerprint(routes.receiver(), path);
    }
}
