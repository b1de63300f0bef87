/**
 * {@code backstop demo}: the bundles of the .oar files under Apache Felix, over stand-ins for ONOS's services and a
 * simulated network. It holds no logic of any scheme.
 */
package org.backstop.sandbox;
