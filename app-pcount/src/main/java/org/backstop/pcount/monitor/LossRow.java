package org.backstop.pcount.monitor;

import org.backstop.core.text.Table;
import org.backstop.pcount.measure.Estimate;
import org.backstop.pcount.measure.Evidence;
import org.backstop.pcount.measure.Stretch;
import org.backstop.pcount.measure.Window;

/** What is known of one stretch: a row of the loss table. */
final class LossRow {
    final Stretch stretch;
    final String name;
    /** The cable's key, if the stretch is one link. */
    final String key;

    final Evidence evidence = new Evidence();
    Estimate last = Estimate.NONE;
    Estimate total = Estimate.NONE;
    double low;
    double high;
    long lengthMs;

    LossRow(Stretch stretch) {
        this.stretch = stretch;
        this.name = stretch.toString();
        this.key = stretch.arcs().size() == 1 ? stretch.arcs().get(0).cable().key() : null;
    }

    /** Returns whether any packet of the window entered the stretch. */
    boolean add(Window window) {
        long entered = stretch.entered(window);
        if (entered == 0) {
            return false;
        }
        last = new Estimate(entered, entered - stretch.left(window));
        low = last.low();
        high = last.high();
        lengthMs = window.lengthMs();
        total = total.plus(last);
        evidence.add(last);
        return true;
    }

    /** Adds its row. The last window is shown only while it is current. */
    void print(Table table, String state, boolean current, String note) {
        if (current && last.sent() > 0) {
            table.add(
                    name,
                    key,
                    state,
                    last.loss(),
                    low,
                    high,
                    last.sent(),
                    last.lost(),
                    lengthMs,
                    total.sent(),
                    total.lost(),
                    note);
        } else {
            table.add(name, key, state, null, null, null, null, null, null, total.sent(), total.lost(), note);
        }
    }
}
