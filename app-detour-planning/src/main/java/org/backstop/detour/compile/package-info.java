/**
 * Turns a detour plan into rules and groups: crankback on any OpenFlow 1.3 switch, and state where there is conntrack.
 */
package org.backstop.detour.compile;
