package org.backstop.detour.plan;

/** What a demand pays, beyond objective 1, for an arc on the backup path of a fault; infinite bars the arc. */
interface Prices {
    Prices FREE = (demand, fault, arc) -> 0;

    double of(Demand demand, Fault fault, int arc);
}
