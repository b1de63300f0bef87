/**
 * Reads networks and traffic from the files that people have. {@link org.backstop.workbench.read.NetworkFiles} and
 * {@link org.backstop.workbench.read.TrafficFiles} are the ways in.
 */
package org.backstop.workbench.read;
