/** Streams that nobody declares: the groups that hosts join, and ONOS's own multicast routes and intents. */
package org.backstop.membership;
