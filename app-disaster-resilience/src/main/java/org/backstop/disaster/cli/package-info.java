/** ONOS shell commands that try disasters on the installed plan, without touching the network. */
package org.backstop.disaster.cli;
