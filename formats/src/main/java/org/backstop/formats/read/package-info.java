/**
 * Reads networks and traffic from the files that people have. {@link org.backstop.formats.read.NetworkFiles} and
 * {@link org.backstop.formats.read.TrafficFiles} are the ways in.
 */
package org.backstop.formats.read;
