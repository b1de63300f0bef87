/** Primary trees as Steiner arborescences, and their backups by BUNCHY. Nothing here knows of rules. */
package org.backstop.recovery.plan;
