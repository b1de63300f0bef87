/** Ties learning and following to ONOS's packets, ports, cluster and threads. */
package org.backstop.membership.impl;
