/** The REST API, the dashboard that it serves, and the overlay for ONOS's topology view. */
package org.backstop.gui;
