/** Shell commands that show trees, backups and the use of the switches' tables. */
package org.backstop.recovery.cli;
