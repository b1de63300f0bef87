/** An immutable snapshot of a network, its failures, and the graph searches that every scheme needs. */
package org.backstop.core.net;
