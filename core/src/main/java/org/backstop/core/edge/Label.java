package org.backstop.core.edge;

import org.onlab.packet.MplsLabel;

/** What has happened to a packet: which detour it is on, say. The same on all switches. */
public final class Label {
    final MplsLabel number;

    Label(MplsLabel number) {
        this.number = number;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Label && number.equals(((Label) other).number);
    }

    @Override
    public int hashCode() {
        return number.toInt();
    }
}
