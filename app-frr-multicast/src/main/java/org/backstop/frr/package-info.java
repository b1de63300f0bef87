/**
 * Multicast fast reroute after Sundarrajan and Ramasubramanian, "Fast Reroute from Single Link and Single Node Failures
 * for IP Multicast".
 */
package org.backstop.frr;
