/**
 * Plans a primary path for each demand and a backup path for each failure on it, within the links' capacity, after
 * Capone, Cascone, Nguyen and Sansò, "Detour Planning for Fast and Reliable Failure Recovery in SDN with OpenState".
 * Equation numbers are that paper's. A path is an array of arc indexes, and is never changed once made.
 */
package org.backstop.detour.plan;
