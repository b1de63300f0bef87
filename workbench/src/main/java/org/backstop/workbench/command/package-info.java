/** The subcommands of {@code backstop}, the options that they share, and the hooks by which others join them. */
package org.backstop.workbench.command;
