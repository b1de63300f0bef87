/** PCOUNT's accuracy experiment, and the simulated network in which the app's own monitor runs for it. */
package org.backstop.experiments.pcount;
