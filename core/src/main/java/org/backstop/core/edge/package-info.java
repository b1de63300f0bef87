/**
 * The edge of the network, and the terms in which a scheme writes what lies within it.
 *
 * <p>Where a stream enters, core classifies its packets and tags them; where it leaves, core restores and delivers
 * them. In between a packet has a <em>tag</em>, which says whose it is, and perhaps a <em>label</em>, which says what
 * has happened to it. A scheme writes its rules through a {@link org.backstop.core.edge.Transport}, and knows neither
 * what kind of packet it carries nor where on it the two ride.
 */
package org.backstop.core.edge;
