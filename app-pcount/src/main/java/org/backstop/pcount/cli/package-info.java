/** PCOUNT's shell commands. */
package org.backstop.pcount.cli;
