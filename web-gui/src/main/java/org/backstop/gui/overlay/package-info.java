/** The overlay for the topology view of ONOS's legacy GUI. */
package org.backstop.gui.overlay;
