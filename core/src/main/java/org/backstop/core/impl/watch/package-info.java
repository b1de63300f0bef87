/** Turns what ONOS reports of devices, ports, links and hosts into a network snapshot and the health of its links. */
package org.backstop.core.impl.watch;
