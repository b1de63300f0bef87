package org.backstop.core.verify;

import java.math.BigDecimal;
import java.util.List;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.text.Table;

/** What one direction of a link carries under one failure. */
public final class LinkLoad {
    private final Arc arc;
    private final Failure failure;
    private final double mbps;

    public LinkLoad(Arc arc, Failure failure, double mbps) {
        this.arc = arc;
        this.failure = failure;
        this.mbps = mbps;
    }

    /** The columns in which the shell, REST and {@code ./backstop} show loads. */
    public static Table table(List<LinkLoad> loads) {
        Table table = new Table("link", "from", "to", "failure", "mbps", "capacity", "key");
        loads.forEach(load -> table.add(
                load.arc.cable(),
                load.arc.src(),
                load.arc.dst(),
                load.failure,
                load.mbps,
                Double.isFinite(load.capacity()) ? Double.valueOf(load.capacity()) : null,
                load.arc.cable().key()));
        return table;
    }

    public Arc arc() {
        return arc;
    }

    public Failure failure() {
        return failure;
    }

    public double mbps() {
        return mbps;
    }

    /** In Mbit/s; infinite if unknown. */
    public double capacity() {
        return arc.traits().mbps();
    }

    /** By how many Mbit/s the link is too small; negative if it has room. */
    public double excess() {
        return mbps - capacity();
    }

    public boolean isOverload() {
        return mbps > capacity();
    }

    @Override
    public String toString() {
        return (failure.isEmpty() ? "without any failure" : "if " + failure + " fails") + ", link " + arc.cable()
                + " carries " + text(mbps) + " Mbit/s towards " + arc.dst()
                + (isOverload() ? ", and has room for " + text(capacity()) : "");
    }

    private static String text(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
}
