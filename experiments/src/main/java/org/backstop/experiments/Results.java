package org.backstop.experiments;

import org.backstop.core.text.Table;
import org.backstop.experiments.plot.Plot;

/** Takes what an experiment finds. */
public interface Results {
    /** A table to show and to keep. The name is that of its file, and its key in the JSON form. */
    void table(String name, String title, Table table);

    /** A table that is too long to show, and is only kept. */
    void csv(String name, Table table);

    /** A plot to keep under that name. */
    void plot(String name, Plot plot);

    /** A headline figure under its JSON key. */
    void figure(String key, Object value);

    /** A sentence on method, credit or a caveat. */
    void note(String text);

    /** Records that a promise does not hold. */
    void fail(String reason);
}
