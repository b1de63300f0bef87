/** What the nodes of a cluster share, and what outlasts a restart. All of it lives in ONOS's stores, as JSON text. */
package org.backstop.core.impl.store;
