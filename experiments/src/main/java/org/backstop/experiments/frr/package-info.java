/** The evaluation in section 4 of the multicast fast reroute paper. */
package org.backstop.experiments.frr;
