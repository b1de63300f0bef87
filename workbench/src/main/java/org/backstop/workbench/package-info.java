/** The {@code backstop} command: everything that Backstop does outside ONOS. */
package org.backstop.workbench;
