/** Counters and recovery times in Prometheus's text format. */
package org.backstop.gui.metrics;
