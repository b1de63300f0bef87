/** What the shell commands of all Backstop apps share. */
package org.backstop.core.shell;
