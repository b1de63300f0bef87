/** The shell command of live-live. */
package org.backstop.live.cli;
