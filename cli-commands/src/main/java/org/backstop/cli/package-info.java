/** The ONOS shell commands that work with any scheme. */
package org.backstop.cli;
