/** The app's shell commands. */
package org.backstop.membership.cli;
