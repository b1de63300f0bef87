/** The app's commands in the ONOS shell. */
package org.backstop.frr.cli;
