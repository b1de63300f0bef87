/** Turns core's state into the JSON that the REST API, the dashboard and the overlay share. */
package org.backstop.gui.view;
